package lower

// This file lowers MOVE, INITIALIZE and the statements whose results are not modelled.

import (
	"math/big"
	"slices"
	"strings"

	"github.com/facet-analysis/facet/frontend/cobol/internal/data"
	"github.com/facet-analysis/facet/frontend/cobol/internal/syntax"
	"github.com/facet-analysis/facet/internal/ir"
)

func (l *lowerer) move(s syntax.Move) {
	switch from := s.From.(type) {
	case *data.Literal:
		for _, to := range s.To {
			l.moveLiteral(from, l.place(to))
		}
	case *syntax.Ref:
		p := l.place(from)
		for i, to := range s.To {
			// A subscripted source is set aside first, so it keeps its value if an earlier target overlaps it.
			if i > 0 && p.Item != nil && (p.start != nil || len(p.subscripts) > 0) && slices.ContainsFunc(s.To[:i], p.mayOverlap) {
				l.write(l.place(to), content{why: "MOVE", reads: l.contents(p)})
			} else if len(s.To) > 1 && s.Set && len(p.subscripts) > 0 {
				l.movePlace(l.place(from), l.place(to))
			} else {
				l.movePlace(p, l.place(to))
			}
		}
	default:
		n := l.number(from)
		for i, r := range s.To {
			if i > 0 { // a function may be computed once or for each target
				n = l.vague("MOVE", n.v, l.number(from).v)
			}
			if to := l.place(r); to.isNumber() {
				l.storeNumber(to, l.fit(to, n, false, byMove))
			} else {
				l.write(to, content{why: "MOVE", reads: []*ir.Value{n.v}})
			}
		}
	}
}

func (p place) mayOverlap(r *syntax.Ref) bool {
	return r.Item == nil || r.Item.Area.Exposed || r.Item.Area == p.Item.Area && (p.Item.Area.Redefined || r.Item.Within(p.Item) || p.Item.Within(r.Item) || r.Item == p.Item)
}

// converts reports whether a MOVE does more to a value on its way into a place than to cut or pad its bytes.
func (p place) converts() bool {
	return p.Item == nil || p.start == nil && (p.Item.Category == data.Edited || p.Item.Category == data.Numeric)
}

func (l *lowerer) moveLiteral(literal *data.Literal, to place) {
	if to.isNumber() && literal.Int == nil && !literal.All && len(literal.Text) <= to.Item.Length && to.Item.Scale == 0 {
		if n, ok := new(big.Int).SetString(literal.Text, 10); ok && strings.Trim(literal.Text, "0123456789") == "" {
			literal = &data.Literal{Int: n}
		}
	}
	switch {
	case to.isNumber() && literal.Int != nil:
		l.storeNumber(to, l.fit(to, l.number(literal), false, byMove))
	case to.converts():
		l.write(to, content{why: "MOVE"})
	default:
		l.moveText(l.text(literal), nil, to)
	}
}

func (l *lowerer) movePlace(from, to place) {
	switch {
	case from.isNumber() && to.isNumber():
		l.moveNumber(from, to)
	case to.isGroup() || from.isGroup() && to.Item != nil && to.Item.Category != data.Edited && to.Item.Usage != data.Foreign:
		l.moveText(l.placeText(from), &from, to)
	case to.isNumber() && from.Item != nil && (from.start != nil || from.Item.Category == data.Alphanumeric):
		// GnuCOBOL gives zero for a text that is no number.
		t := l.proper(to.Item)
		if digits := from.hi - from.lo + to.Item.Scale; digits < to.Item.Length && to.Item.Scale >= 0 && !l.wraps(to.Item) {
			t = l.decimal(digits, to.Item.Signed)
		}
		l.storeNumber(to, l.unknown(t, "a text moved to a number", l.contents(from)...))
	case to.converts() || from.converts() && (from.Item == nil || from.Item.Category == data.Numeric):
		l.write(to, content{why: "MOVE", reads: l.contents(from)})
	default:
		l.moveText(l.placeText(from), &from, to)
	}
}

// moveNumber does not check its source, so what is no number stays none.
func (l *lowerer) moveNumber(from, to place) {
	source, target := l.cellOf[from.Item], l.cellOf[to.Item]
	v := l.loadPlace(from)
	if from.Item.SameFormat(to.Item) {
		l.feed(source, target)
		l.storeNumber(to, v)
		return
	}
	if from.Item.IsDecimal() {
		l.feed(source, target)
	}
	n := number{v: v, scale: from.Item.Scale}
	l.storeNumber(to, l.spoil(to, l.fit(to, n, false, byMove), l.doubt(from, v)))
}

// spoil returns v where doubt is nil or 0, and else anything that a loose cell can hold.
func (l *lowerer) spoil(to place, v, doubt *ir.Value) *ir.Value {
	if doubt == nil {
		return v
	}
	return l.clamp(l.muddle(v, doubt, notNumeric), l.cellOf[to.Item].leaf)
}

func (l *lowerer) storeNumber(to place, v *ir.Value) {
	w := content{why: "a redefinition", own: v, reads: []*ir.Value{v}}
	// A signed zero may have either sign.
	if v.Kind == ir.IntConst && to.Item.Area.Redefined && (v.Int.Sign() != 0 || !to.Item.Signed || !to.Item.IsDecimal()) {
		if raw := to.Item.Encode(v.Int); raw != nil {
			w.fixed = &data.Literal{Text: string(raw)}
		}
	}
	l.write(to, w)
}

func (l *lowerer) initialize(s syntax.Initialize) {
	p := l.place(s.Target)
	if p.single() && !p.isGroup() {
		value, _ := s.Values[p.Item.Category].(*data.Literal)
		if p.start != nil {
			value = data.Spaces
		}
		if value != nil && p.Item.Usage != data.Index {
			l.moveLiteral(value, p)
			return
		}
	}
	if !p.single() || !p.isGroup() || p.Item.Level == data.RenamesLevel {
		l.write(p, content{why: "INITIALIZE", reads: l.contents(p)})
		return
	}
	l.write(p, content{why: "INITIALIZE", cleared: &s})
}

// clears reports whether an INITIALIZE of a group sets an item under it, and whether it certainly does.
func clears(s *syntax.Initialize, it *data.Item) (may, must bool) {
	group := s.Target.Item
	if !it.Within(group) || it.IsGroup() {
		return false, false
	}
	must = (it.Name != "" || s.Filler) && it.Usage != data.Index && s.Values[it.Category] != nil
	for ; it != group; it = it.Parent {
		if it.Redefines != nil {
			return false, false
		}
		must = must && it != group.Variable
	}
	return true, must
}

// cleared returns what a cell holds after an INITIALIZE of a group, or nil if its bytes may be any.
func (l *lowerer) cleared(h hit, s *syntax.Initialize) *ir.Value {
	may, must := clears(s, h.item)
	switch {
	case !may || h.form == asOpaque:
		return nil
	case !must: // each element is as it was or is cleared
		return l.unknown(rowType(h.cell, len(h.subscripts)), "INITIALIZE", l.load(h.cell, h.subscripts))
	case h.form == asCode:
		return l.asCode(text{literal: data.Spaces}, h.item.Size)
	default:
		return l.row(h, true)
	}
}

func (l *lowerer) transfer(s syntax.Transfer) {
	if s.Gap != "" {
		l.b.AddGap(s.Gap)
	}
	w := content{why: s.Why, reads: l.reads(s.Reads...)}
	l.emit(&ir.Instr{Op: ir.Unknown, Text: s.Why, Args: slices.Clone(w.reads)})
	if len(w.reads) > 2 && (s.Outside || len(s.Writes) > 1) {
		w.reads = []*ir.Value{l.unknown(opaqueType, s.Why, w.reads...)}
	}
	places := make([]place, len(s.Writes))
	for i, r := range s.Writes {
		places[i] = l.place(r)
	}
	for _, r := range s.Fills {
		l.fill(l.place(r), w, s.Perhaps, nil)
	}
	for _, count := range s.Counts {
		l.tally(count, w, s.Perhaps)
	}
	for _, p := range places {
		l.write(p, w)
	}
	if s.Outside {
		l.forget(w, func(a *data.Area) bool { return a.Exposed })
	}
}

// fill stores v, or if that is nil any value that suits the place. With perhaps, the old value may stay.
func (l *lowerer) fill(p place, w content, perhaps bool, v *ir.Value) {
	if !p.isNumber() {
		p.exact = p.exact && !perhaps
		l.write(p, w)
		return
	}
	if v == nil {
		v = l.unknown(l.proper(p.Item), w.why, w.reads...)
	}
	if perhaps {
		old := l.loadPlace(p)
		lowest, highest := l.exact(ir.Min, old, v), l.exact(ir.Max, old, v)
		v = l.exact(ir.Max, lowest, l.exact(ir.Min, highest, l.unknown(ir.IntegerType, w.why, w.reads...)))
	}
	l.storeNumber(p, v)
}

func (l *lowerer) tally(s syntax.Count, w content, perhaps bool) {
	p := l.place(s.Ref)
	most := l.exact(ir.Max, l.whole(l.number(s.Most)), integer(0))
	v := l.exact(ir.Min, l.bounded(0, data.MaxSize, w.why, w.reads...), most)
	if !p.isNumber() {
		l.write(p, w)
		return
	}
	if !s.Adds {
		l.fill(p, w, perhaps, l.fit(p, number{v: v}, false, byMove))
		return
	}
	old := l.placeNumber(p)
	n := l.operate('+', old, number{v: v})
	if s.Limit != nil && n.scale == 0 && !n.vague {
		n.v = l.exact(ir.Max, old.v, l.exact(ir.Min, n.v, l.whole(l.number(s.Limit))))
	}
	l.storeInPlace(p, l.fit(p, n, false, byAnyStep))
}
