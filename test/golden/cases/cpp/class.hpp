/** Counts. */
class Counter {
public:
  explicit Counter(int start = 0) : value(start) {}
  ~Counter() {}
  /** The count so far. */
  int get() const { return value; }
  Counter &add(int n) { value += n; return *this; }
  static Counter zero() { return Counter(); }
private:
  int value;
};
