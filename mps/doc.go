// Package mps reads and writes linear programs in the MPS format.
//
// [Read] and [ReadFile] take fixed and free format, plain or compressed with
// gzip or bzip2, in any common text encoding, and tell all of that from the
// bytes. A [Reader] also returns warnings, relaxes integers and adjusts the
// limits. What is not part of a linear program is refused by name, never
// dropped. docs/mps.md in the repository describes the dialect.
//
// Reading streams the input once, in time linear in its size but for sorting
// the columns that are out of order. It allocates nothing per line, and in all
// two to three times the size of the Problem. The row names of a Problem share
// one string, and so do the column names.
//
// [Write] writes a file that reads back with the same numbers and names.
// [ReadBasis] and [WriteBasis] handle the basis files that go with a model.
package mps
