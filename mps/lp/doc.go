// Package lp reads and writes linear programs in the CPLEX LP format.
//
// [Read] and [ReadFile] take the dialects of CPLEX, Gurobi, Xpress, SCIP and the
// modelling tools that write for them, with the compression and encodings of package
// mps. A [Reader] also returns warnings, relaxes integers and adjusts the limits. What
// is not part of a linear program is refused by name, never dropped. docs/lp.md in
// the repository describes the dialect.
//
// Reading streams the input once, in time linear in its size, and allocates nothing
// per line, except to look past a word that is spelled like a keyword.
//
// [Write] writes a file that other solvers read, and that reads back here with the
// same numbers and names.
package lp
