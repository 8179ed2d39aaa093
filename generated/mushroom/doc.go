// Package mushroom closes sets of columns under the functional dependencies of the
// Mushroom dataset, from the UCI Machine Learning Repository.
package mushroom

// A quarter of the default budget keeps the committed tables small.
//go:generate go tool gen ../../bench/bases/mushroom.basis --budget 256KiB --test
