// Package driver decides which method runs when, keeps what has been found, and ends
// a solve only with a status that has passed its check on the model as given.
//
// It knows each method by one small interface: run for so much counted work, and say
// what came of it. There are three: the tableau for a tiny model, the simplex method,
// and the interior point method, whose iteration package ipm supplies. choice.go has the
// rule that chooses among them.
//
// A reused [Driver] allocates nothing.
package driver
