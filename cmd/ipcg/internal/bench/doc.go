// Package bench times LP solvers side by side and checks their answers.
//
// A [Plan] runs each [Method] on each [Model] as a child process, one at a
// time, and records every [Run] in a [Journal]. [Compare] turns runs, fresh or
// from journals, into a [Comparison], which gives the tables.
//
// The package holds no model in memory and only the end of a child's output,
// because Linux counts a parent's peak memory towards its child's.
package bench
