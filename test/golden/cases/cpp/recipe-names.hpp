namespace kit {
inline void start(int level = 0) {}
inline void stop() {}
inline void internal() {}
}
