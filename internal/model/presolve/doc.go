// Package presolve shrinks a linear program before it is solved, and carries
// optima, Farkas vectors and rays of the smaller one back to the original.
//
// Each rule has a file, with its undo beside it. The undo of a rule maps any
// feasible x to a feasible x of the same cost and, without looking at x, any
// feasible dual to a feasible dual that is worth no less. It therefore needs
// no basis and no exact complementarity, and the same code undoes a ray or a
// Farkas vector once the finite bounds or the costs are read as zero. A third
// undo, beside those two, carries the basis of a vertex back.
//
// Rules that look at one row or column run from queues whenever it changes.
// The others sweep the whole model, and repeat while enough of it changes.
// A row is measured once for each change, and its slack then spares most rules a
// pass over it. Work is counted and limited to a multiple of the model's size,
// so the time is linear and the result repeats bit for bit.
//
// A [Presolver] uses about 50 bytes a nonzero and 100 a row or column while it
// runs. Unless it runs only Once, it reserves as much again for the undo and the
// reduced model, and its storage is sized by the input's dimensions and nonzeros alone.
package presolve
