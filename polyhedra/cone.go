package polyhedra

import "slices"

// A cone is the mutable double description of a polyhedron, made homogeneous by
// column 0. Constraints and generators are dual, so one algorithm adds either.
type cone struct {
	vars     []int
	con, gen side

	// slack has a row for each ray of the side major, and a column for each ray
	// of the other side. A bit is set where their product is not zero.
	slack matrix
	major *side
	spare matrix
}

// A side is one of a cone's two descriptions.
type side struct {
	lin   matrix // equalities, or lines
	ray   matrix // inequalities, or points and rays
	loose bool   // ray may have redundant rows, and rows that belong in lin
}

func (c *cone) width() int { return len(c.vars) + 1 }

func (c *cone) dual(s *side) *side {
	if s == &c.con {
		return &c.gen
	}
	return &c.con
}

// reset empties both sides.
func (c *cone) reset(vars []int) {
	c.vars = vars
	c.con.lin.empty(c.width())
	c.con.ray.empty(c.width())
	c.gen.lin.empty(c.width())
	c.gen.ray.empty(c.width())
	c.slack.empty(1)
	c.major, c.con.loose, c.gen.loose = &c.gen, false, false
}

// orient gives slack a row for each ray of s.
func (w *workspace) orient(c *cone, s *side) {
	if c.major != s {
		w.charge(c.slack.rows * (1 + s.ray.rows/4))
		c.spare.transpose(&c.slack, s.ray.rows)
		c.slack, c.spare, c.major = c.spare, c.slack, s
	}
}

func (c *cone) hasPoint() bool {
	for i := range c.gen.ray.rows {
		if c.gen.ray.row(i)[0] != 0 {
			return true
		}
	}
	return false
}

// varsOf returns the dimensions of blocks and extra, sorted and without repeats.
func (w *workspace) varsOf(blocks []*block, extra []int) []int {
	n := len(extra)
	for _, b := range blocks {
		n += len(b.vars)
	}
	vars := w.ints.take(n)[:0]
	if n > 32 {
		for _, b := range blocks {
			vars = append(vars, b.vars...)
		}
		return sortedSet(append(vars, extra...))
	}
	for _, b := range blocks {
		vars = insertAll(vars, b.vars)
	}
	return insertAll(vars, extra)
}

// insertAll adds dims to a short sorted set that has the capacity for them.
func insertAll(set, dims []int) []int {
	for _, dim := range dims {
		at := len(set)
		for at > 0 && set[at-1] > dim {
			at--
		}
		if at > 0 && set[at-1] == dim {
			continue
		}
		set = set[:len(set)+1]
		for ; at < len(set); at++ {
			set[at], dim = dim, set[at]
		}
	}
	return set
}

// load sets c to the product of blocks. vars must be sorted and hold the
// blocks' dimensions; its other dimensions are unconstrained.
func (w *workspace) load(c *cone, blocks []*block, vars []int) {
	if len(blocks) == 1 && slices.Equal(blocks[0].vars, vars) && blocks[0].ineqs < 64 {
		w.loadBlock(c, w.view(blocks[0]))
		return
	}
	positivity := w.loadGenerators(c, blocks, vars)
	for _, b := range blocks {
		b = w.view(b)
		cols := w.columns(b.vars, vars)
		w.pushAll(&c.con.lin, b.equalities(), cols)
		w.pushAll(&c.con.ray, b.inequalities(), cols)
	}
	if positivity {
		c.con.ray.extendZero()[0] = 1
	}
}

// loadBlock is load for one block alone, whose slack sets have room for another bit.
func (w *workspace) loadBlock(c *cone, b *block) {
	w.charge(len(b.cells))
	c.vars, c.major, c.con.loose, c.gen.loose = b.vars, &c.gen, false, false
	cells, width := b.cells, b.width()
	cells = c.con.lin.fill(cells, int(b.eqs), width)
	cells = c.con.ray.fill(cells, int(b.ineqs), width)
	cells = c.gen.lin.fill(cells, int(b.lines), width)
	cells = c.gen.ray.fill(cells, int(b.rays), width)
	c.slack.fill(cells, int(b.rays), 1)
	if b.needsPositivity {
		c.con.ray.extendZero()[0] = 1
		for i := range c.slack.cells {
			c.slack.cells[i] |= sign(c.gen.ray.cells[i*width]) << b.ineqs
		}
	}
}

// loadGenerators is load without the constraints. It reports whether slack has
// a last column for "divisor >= 0".
func (w *workspace) loadGenerators(c *cone, blocks []*block, vars []int) (positivity bool) {
	c.reset(vars)
	points, ineqs, covered, positivity := int64(1), 0, 0, true
	for _, b := range blocks {
		points = min(points*int64(b.points), maxCells+1)
		ineqs += int(b.ineqs)
		covered += len(b.vars)
		positivity = positivity && b.needsPositivity
	}
	words := wordsFor(ineqs)
	if positivity {
		words = wordsFor(ineqs + 1)
	}
	w.reserve(int(points), c.width()+words)
	c.gen.ray.reset(int(points), c.width())
	c.slack.reset(int(points), words)
	c.gen.ray.cells[0] = 1
	if positivity {
		setBit(c.slack.cells, ineqs)
	}

	bound := w.ints.zeroed(c.width())
	filled, offset := 1, 0
	for _, b := range blocks {
		b = w.view(b)
		cols := w.columns(b.vars, vars)
		for _, col := range cols {
			bound[col] = 1
		}
		w.pushAll(&c.gen.lin, b.lineRows(), cols)
		w.multiply(c, b, cols, filled, offset)
		filled *= int(b.points)
		offset += int(b.ineqs)
	}
	w.reserve(len(vars)-covered, c.width())
	for col := 1; col < len(bound); col++ {
		if bound[col] == 0 {
			c.gen.lin.extendZero()[col] = 1
		}
	}
	return positivity
}

// multiply pairs each of c's first filled points with each point of b, and
// appends b's rays. b's inequalities are numbered from offset.
func (w *workspace) multiply(c *cone, b *block, cols []int, filled, offset int) {
	rays, slack := b.rayRows(), b.slack()
	w.charge(filled*int(b.points)*len(cols) + int(b.rays-b.points)*c.width())
	next := int(b.points) // descending, so that the first points are overwritten last
	for j := rays.rows - 1; j >= 0; j-- {
		src := rays.row(j)
		if src[0] == 0 {
			scatter(c.gen.ray.extendZero(), src, cols)
			orShifted(c.slack.extendZero(), slack.row(j), offset)
			continue
		}
		next--
		for i := range filled {
			dst, set := c.gen.ray.row(next*filled+i), c.slack.row(next*filled+i)
			if next > 0 {
				copy(dst, c.gen.ray.row(i))
				copy(set, c.slack.row(i))
			}
			orShifted(set, slack.row(j), offset)
			if dst[0] == src[0] {
				scatter(dst, src, cols)
				continue
			}
			divisor := dst[0]
			w.scale(dst, src[0])
			for k, col := range cols {
				dst[col] = w.mul(src[k+1], divisor)
			}
			if divisor != 1 && src[0] != 1 {
				w.normalize(dst)
			}
		}
	}
}

// columns returns the column that each of dims has in a row over vars.
func (w *workspace) columns(dims, vars []int) []int {
	cols := w.ints.take(len(dims))
	at := 0
	for i, dim := range dims {
		if at == len(vars) || vars[at] != dim {
			at, _ = slices.BinarySearch(vars, dim)
		}
		at++
		cols[i] = at
	}
	return cols
}

// scatter copies src into dst, moving column i+1 to cols[i].
func scatter(dst, src []num, cols []int) {
	dst[0] = src[0]
	src = src[1:][:len(cols)]
	for i, col := range cols {
		dst[col] = src[i]
	}
}

func (w *workspace) pushAll(dst *matrix, src matrix, cols []int) {
	if src.rows == 0 {
		return
	}
	checkSize(dst.rows+src.rows, dst.width)
	w.charge(src.rows * dst.width)
	at, n := len(dst.cells), src.rows*dst.width
	dst.cells, dst.rows = slices.Grow(dst.cells, n)[:at+n], dst.rows+src.rows
	to := dst.cells[at:]
	clear(to)
	for from := src.cells; len(from) > 0; from, to = from[src.width:], to[dst.width:] {
		scatter(to, from, cols)
	}
}
