// Package inner is known to app only through lib.
package inner

var Shared, Other int

func Bump() { Shared++ }

type Ring struct {
	items []int
	at    int
}

func NewRing(n int) *Ring { return &Ring{items: make([]int, n)} }

func (r *Ring) Advance() {
	if r.at < len(r.items) {
		r.items[r.at] = 1
		r.at++
	}
}

func (r *Ring) At() int   { return r.at }
func (r *Ring) Size() int { return len(r.items) }

// Loose is like Ring, but has a setter.
type Loose struct {
	items []int
	pos   int
}

func (l *Loose) Seek(pos int) { l.pos = pos }
func (l *Loose) Get() int     { return l.items[l.pos] }
func (l *Loose) At() int      { return l.pos }
func (l *Loose) Size() int    { return len(l.items) }
