// Package app is checked with -strict: a site with no expectation must be proved.
package app

import "example.com/vet/lib"

func summaries(s []int, i int) {
	if len(s) > 0 {
		_ = s[lib.Clamp(i, len(s))]
		_ = s[lib.Last(s)]
		_ = s[:lib.Limited(len(s))]
		_ = s[lib.Almost(i, len(s))] // want "index"
		_ = s[:lib.Limit()]          // want "slice"
	}
}

func dies(s []int) {
	if len(s) == 0 {
		lib.Die()
	}
	_ = s[0]
}

func mayDie(s []int, really bool) {
	if len(s) == 0 {
		lib.MayDie(really)
	}
	_ = s[0] // want "index"
}

func fields(b *lib.Box) {
	if len(b.Items) > 0 {
		b.Tally()
		lib.SetLimit(1)
		_ = b.Items[0]
		b.Grow()
		_ = b.Items[1]
		b.Empty()
		_ = b.Items[0] // want "index"
	}
}

func enclosing(b *lib.Box, c *lib.Crate) {
	if len(b.Items) > 0 {
		c.Reset()
		_ = b.Items[0] // want "index"
	}
}

func elements(p *int, ints []int, bytes []byte, m map[int]int) {
	var a [4]int
	if *p == 1 {
		lib.Blank(bytes)
		lib.Put(m, 9)
		_ = a[*p]
		lib.Fill(ints, 9)
		_ = a[*p] // want "index"
	}
}

func entries(m, other map[int]int, ints []int) {
	var a [4]int
	m[0] = 1
	lib.Fill(ints, 9)
	_ = a[m[0]]
	lib.Put(other, 9)
	_ = a[m[0]] // want "index"
}

func generic(p, q *int) {
	var a [4]int
	*p = 1
	lib.Set(q, 9)
	_ = a[*p] // want "index"
}

func privateGlobal() {
	var a [4]int
	p := lib.LimitAddress()
	*p = 1
	lib.SetLimit(9)
	_ = a[*p] // want "index"
}

func publicGlobal() {
	var a [4]int
	lib.Cursor = 3
	lib.SetLimit(9)
	_ = a[lib.Cursor]
	lib.Move()
	_ = a[lib.Cursor] // want "index"
}

func invariants(r *lib.Ring, l *lib.Loose) {
	_ = make([]int, r.Size()-r.At())
	_ = make([]int, l.Size()-l.At()) // want "make"
}

func requires(s []int) {
	if len(s) > 2 {
		lib.Head(s, 3)
		lib.Head(s, 4) // want "requires"
	}
}

func directive(n int) {
	//facet:assert n >= missing // want "missing"
}
