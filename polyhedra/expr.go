package polyhedra

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A Term is a coefficient times a dimension.
type Term struct {
	Dim   int
	Coeff Int
}

// An Expr is the sum of its terms and a constant. Terms given to this package
// may be in any order and may repeat a dimension. Those that it returns are
// sorted by dimension and are not zero.
type Expr struct {
	Terms []Term
	Const Int
}

// A Constraint is Expr >= 0, or Expr == 0 if Equality is set.
type Constraint struct {
	Expr
	Equality bool
}

// String writes e like "2*x0 - x3 + 1".
func (e Expr) String() string {
	var s strings.Builder
	write := func(coeff Int, name string) {
		digits, negative := strings.CutPrefix(coeff.String(), "-")
		switch {
		case negative && s.Len() == 0:
			s.WriteString("-")
		case negative:
			s.WriteString(" - ")
		case s.Len() > 0:
			s.WriteString(" + ")
		}
		switch {
		case name == "":
			s.WriteString(digits)
		case digits == "1":
			s.WriteString(name)
		default:
			s.WriteString(digits + "*" + name)
		}
	}
	for _, t := range e.Terms {
		write(t.Coeff, fmt.Sprint("x", t.Dim))
	}
	if e.Const.Sign() != 0 || len(e.Terms) == 0 {
		write(e.Const, "")
	}
	return s.String()
}

// String writes c like "x0 - x1 >= 0".
func (c Constraint) String() string {
	if c.Equality {
		return c.Expr.String() + " == 0"
	}
	return c.Expr.String() + " >= 0"
}

// A form is an expression, constraint or generator inside a workspace.
type form struct {
	terms  []term // sorted by dimension, none zero
	k      num    // the constant, or a generator's divisor
	linear bool   // an equality or a line
}

type term struct {
	dim   int
	coeff num
}

func checkDim(dim, dims int) error {
	if dim < 0 || dim >= dims {
		return fmt.Errorf("polyhedra: dimension %d is outside a space of %d dimensions", dim, dims)
	}
	return nil
}

// parse checks e against a space of dims dimensions and brings it into w.
func (w *workspace) parse(e Expr, dims int) (form, error) {
	terms := w.terms.take(len(e.Terms))
	tidy, last := true, -1
	for i, t := range e.Terms {
		if uint(t.Dim) >= uint(dims) {
			return form{}, checkDim(t.Dim, dims)
		}
		terms[i] = term{t.Dim, w.fromInt(t.Coeff)}
		tidy = tidy && t.Dim > last && terms[i].coeff != 0
		last = t.Dim
	}
	if !tidy {
		terms = w.collect(terms)
	}
	return form{terms: terms, k: w.fromInt(e.Const)}, nil
}

// parseConstraints parses each of cs.
func (w *workspace) parseConstraints(cs []Constraint, dims int) ([]form, error) {
	forms := w.forms.take(len(cs))
	for i, c := range cs {
		f, err := w.parse(c.Expr, dims)
		if err != nil {
			return nil, fmt.Errorf("%w, in constraint %d", err, i)
		}
		f.linear = c.Equality
		forms[i] = f
	}
	return forms, nil
}

// collect sorts terms in place, sums those of one dimension and drops zeros.
func (w *workspace) collect(terms []term) []term {
	slices.SortFunc(terms, func(a, b term) int { return cmp.Compare(a.dim, b.dim) })
	n := 0
	for _, t := range terms {
		if n > 0 && terms[n-1].dim == t.dim {
			n--
			t.coeff = w.add(t.coeff, terms[n].coeff)
		}
		if t.coeff != 0 {
			terms[n] = t
			n++
		}
	}
	return terms[:n]
}

// coeff returns the coefficient of dim in f.
func (f form) coeff(dim int) num {
	for _, t := range f.terms {
		if t.dim == dim {
			return t.coeff
		}
	}
	return 0
}

// negate changes the sign of f in place.
func (f *form) negate() {
	f.k = -f.k
	for i := range f.terms {
		f.terms[i].coeff = -f.terms[i].coeff
	}
}

// spread writes f into a zeroed row over vars, which must hold its dimensions.
func (f form) spread(row []num, vars []int) {
	row[0] = f.k
	col := 0
	for _, t := range f.terms {
		for vars[col] != t.dim {
			col++
		}
		row[col+1] = t.coeff
	}
}

// gather returns a row over vars as a form.
func (w *workspace) gather(row []num, vars []int, linear bool) form {
	terms := w.terms.take(len(vars))[:0]
	for i, x := range row[1:] {
		if x != 0 {
			terms = append(terms, term{vars[i], x})
		}
	}
	return form{terms, row[0], linear}
}

// dimsOf returns the dimensions of forms, sorted and without repeats.
func (w *workspace) dimsOf(forms ...form) []int {
	n := 0
	for _, f := range forms {
		n += len(f.terms)
	}
	dims := w.ints.take(n)[:0]
	known := 0 // dims[:known] is sorted, so that dense input is not sorted row by row
	for _, f := range forms {
		for _, t := range f.terms {
			if _, found := slices.BinarySearch(dims[:known], t.dim); !found {
				dims = append(dims, t.dim)
			}
		}
		if known == 0 {
			known = len(dims)
		} else if len(dims) > 2*known {
			dims = sortedSet(dims)
			known = len(dims)
		}
	}
	if len(dims) > known {
		dims = sortedSet(dims)
	}
	return dims
}

func sortedSet(s []int) []int {
	slices.Sort(s)
	return slices.Compact(s)
}
