// Package zoo closes sets of columns under the functional dependencies of the
// Zoo dataset, from the UCI Machine Learning Repository.
package zoo

// A quarter of the default budget keeps the committed tables small.
//go:generate go tool gen ../../bench/bases/zoo.basis --budget 256KiB --test
