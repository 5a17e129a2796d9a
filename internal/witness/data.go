package witness

// This file narrows a search to one piece of data, with all else as harmless as can be. What
// fails then is no disagreement between two arguments, which a caller is expected to avoid.

import "github.com/facet-analysis/facet/internal/ir"

const (
	maxData = 3
	// ample is the length of the sequences that are not the data.
	ample = 48
)

func (v *Value) holdsText() bool {
	t := v.Type
	return v.holdsInts() && t.Kind != ir.Array && (t.Kind == ir.String || t.Text || t.Elem.Max != nil && t.Elem.Max.BitLen() <= 8)
}

// dataSeeds returns inputs in which only truth values and one string or sequence of bytes can
// change. If the function takes no such thing, it is its only other sequence, if it has one.
func (x *search) dataSeeds() (inputs []Input) {
	base := x.zeroInput(x.Entry)
	if len(base) == 0 {
		return []Input{base}
	}
	for range 2 {
		for _, v := range base.nodes(nil) {
			x.materialise(v)
		}
	}
	var data, others []int
	for i, v := range base.nodes(nil) {
		if v.holdsText() {
			data = append(data, i)
		} else if v.Type.Kind == ir.Slice {
			others = append(others, i)
		}
	}
	if len(data) == 0 && len(others) == 1 && !TakesStruct(x.Entry) {
		data = others
	}
	for _, chosen := range data[:min(len(data), maxData)] {
		for _, length := range [...]int64{0, 1, 3, 8, 33} {
			input := base.clone()
			for i, v := range input.nodes(nil) {
				if v.frozen = i != chosen && v.Type.Kind != ir.Bool; i == chosen {
					x.resize(v, length)
				} else if v.Type.Kind != ir.Array && v.isSequence() {
					x.resize(v, ample)
				}
			}
			inputs = append(inputs, input)
		}
	}
	return inputs
}

// TakesStruct reports whether one of f's parameters is a struct, or refers to one.
func TakesStruct(f *ir.Func) bool {
	for _, v := range f.Params {
		if t := v.Type; t.Kind == ir.Struct || t.Kind == ir.Pointer && t.Elem != nil && t.Elem.Kind == ir.Struct {
			return true
		}
	}
	return false
}

// Roomy returns an input of a search for data, with its other sequences as long as they can be.
func (in Input) Roomy(notation Notation) Input {
	in = in.clone()
	in.visit(func(v *Value) {
		if v.frozen && v.Type.Kind != ir.Array {
			builder{notation}.resize(v, maxLength)
		}
	})
	return in
}

func (in Input) visit(each func(*Value)) {
	for i := range in {
		each(&in[i])
		Input(in[i].Parts).visit(each)
	}
}
