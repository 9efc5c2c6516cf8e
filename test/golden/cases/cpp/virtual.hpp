struct Shape {
  virtual ~Shape() {}
  virtual double area() const = 0;
  virtual void scale(double by, const char *why) noexcept {}
protected:
  virtual int hook() { return 0; }
};
struct Square final : Shape { double area() const override { return 1; } };
inline Shape *largest(Shape &a) { return &a; }
