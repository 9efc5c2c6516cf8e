struct packet { int size; short data[]; };
struct old_packet { int size; char data[0]; };
