// Package anneal closes sets of columns under the functional dependencies of the
// Annealing dataset, from the UCI Machine Learning Repository.
package anneal

// A quarter of the default budget keeps the committed tables small.
//go:generate go tool gen ../../bench/bases/anneal.basis --budget 256KiB --test
