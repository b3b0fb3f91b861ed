// Package order finds fill-reducing orderings for a sparse Cholesky factor,
// and predicts the size and cost of that factor.
//
// Consecutive nodes with the same neighbours are first compressed into one.
// [Orderer.MinFill] eliminates greedily on a quotient graph. [Orderer.Best] spends
// in proportion to what a cheaper factor would save. Before that order it tries
// bands. After it comes nested dissection, which cuts the graph with multilevel node
// separators, and eliminates greedily again, with each separator after its halves.
// [Tree] gives the elimination tree and column counts of any order.
//
// Time is close to linear in the size of the graph, and so is storage: some 15
// bytes an entry for MinFill, and several times that on each thread for
// dissection. A reused Orderer or Tree allocates nothing. Orders depend on the
// graph alone, never on the number of threads.
package order
