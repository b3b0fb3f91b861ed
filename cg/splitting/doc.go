// Package splitting is the splitting preconditioner of Oliveira and Sorensen
// for the normal equations A·D·Aᵀ of an interior point method.
package splitting
