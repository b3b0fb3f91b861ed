// The block kernels' macros are written for any element type. A file defines
// SIZE, the bytes of an element, and the instructions that depend on it, and
// redefines them before its float32 kernels.

#define STRIP (8*SIZE)   // bytes from one column of a strip to the next
#define TILE  (24*SIZE)  // and of a tile
