package lib

import "example.com/vet/inner"

type (
	Ring  = inner.Ring
	Loose = inner.Loose
)

func Clamp(i, n int) int {
	if i < 0 || i >= n {
		return n - 1
	}
	return i
}

func Almost(i, n int) int { return Clamp(i, n+1) }

func Last[E any](s []E) int { return len(s) - 1 }

var limit int

func SetLimit(n int) { limit = n }

// Limited is at most n, whatever the private limit is.
func Limited(n int) int { return max(0, min(n, limit)) }

func Limit() int { return limit }

func LimitAddress() *int { return &limit }

func Die() { panic("dead") }

func MayDie(really bool) {
	if really {
		Die()
	}
}

type Box struct {
	Items []int
	Count int
}

type Crate struct{ Boxes [2]Box }

func (b *Box) Tally()   { b.Count++ }
func (b *Box) Empty()   { b.Items = nil }
func (b *Box) Grow()    { b.Items = append(b.Items, 0) }
func (c *Crate) Reset() { *c = Crate{} }

func Fill(s []int, v int) {
	for i := range s {
		s[i] = v
	}
}

func Blank(s []byte) { clear(s) }

func Put(m map[int]int, v int) { m[0] = v }

func Set[T any](p *T, v T) { *p = v }

var Cursor int

func Move() { Cursor++ }

func Bump() { inner.Bump() }

//facet:requires n > 0 && len(s) >= n
func Head(s []int, n int) int { return s[n-1] }
