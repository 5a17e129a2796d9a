package polyhedra

import (
	"cmp"
	"math/big"
	"strconv"
)

// An Int is an exact, immutable integer. The zero value is 0.
// Values that fit in an int64 need no allocation. Compare with [Int.Cmp], and not with ==.
type Int struct {
	small int64
	large *big.Int // nil unless the value is outside int64
}

// NewInt returns x as an Int.
func NewInt(x int64) Int { return Int{small: x} }

// NewBigInt returns a copy of x as an Int. A nil x is 0.
func NewBigInt(x *big.Int) Int {
	switch {
	case x == nil:
		return Int{}
	case x.IsInt64():
		return Int{small: x.Int64()}
	}
	return Int{large: new(big.Int).Set(x)}
}

// Int64 returns x and true if x fits in an int64, and otherwise 0 and false.
func (x Int) Int64() (int64, bool) { return x.small, x.large == nil }

// Big returns x as a new big.Int.
func (x Int) Big() *big.Int {
	if x.large != nil {
		return new(big.Int).Set(x.large)
	}
	return big.NewInt(x.small)
}

// Sign returns -1, 0 or +1.
func (x Int) Sign() int {
	if x.large != nil {
		return x.large.Sign()
	}
	return int(sign(x.small))
}

// Cmp returns -1, 0 or +1 as x is less than, equal to or greater than y.
func (x Int) Cmp(y Int) int {
	if x.large == nil && y.large == nil {
		return cmp.Compare(x.small, y.small)
	}
	return x.Big().Cmp(y.Big())
}

// String returns x in decimal.
func (x Int) String() string {
	if x.large != nil {
		return x.large.String()
	}
	return strconv.FormatInt(x.small, 10)
}
