// Package run holds what every loop needs: the [Team] of workers, the [Meter] of
// work and the table of costs that it counts in, the [Clock] of phases, the rule
// for sizing workspaces, and the limits of the machine.
//
// It has no state of its own. Each of these is passed to the code that uses it,
// and allocates nothing once it has been used.
package run
