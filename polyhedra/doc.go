// Package polyhedra computes exactly with closed convex polyhedra over the
// rationals.
//
// A [Polyhedron] is an immutable value that can be read as constraints or as
// generators (points, rays and lines). Dimensions are numbered from 0. Only the
// constrained ones cost anything, so a sparse numbering in a huge space is fine.
//
// Some operations take time exponential in the number of related dimensions.
// Those accept a [Budget], which may be nil, and fail with [ErrBudget] once it
// is spent. A bad argument is an error, never a panic.
//
// # Representation
//
// A polyhedron is a product of blocks: the smallest sets of dimensions that no
// constraint connects. Each block holds both minimal descriptions, and is
// shared by every polyhedron that has it. An operation loads the blocks that
// it touches into a cone, updates the cone by the double description method,
// and splits it into blocks again. Coefficients are machine words until they
// overflow, and then math/big values, one coefficient at a time.
package polyhedra
