struct Unique {
  Unique() {}
  Unique(const Unique &) = delete;
  Unique(Unique &&) {}
  int take() && { return 1; }
  int take() const & { return 0; }
};
class Pinned { ~Pinned() {} public: static Pinned *get() { return nullptr; } };
inline void consume(Unique u) {}
