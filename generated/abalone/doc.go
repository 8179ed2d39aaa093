// Package abalone closes sets of columns under the functional dependencies of the
// Abalone dataset, from the UCI Machine Learning Repository.
package abalone

//go:generate go tool gen ../../bench/bases/abalone.basis --optimize speed --test
