// Package soundness tests Facet against the Go toolchain. It generates programs,
// runs them for real with probes in them, and looks for a claim of the analysis,
// or a result of the interpreter, that a run contradicts.
package soundness

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
)

// Program is one file of package p, with no imports. Programs are compiled
// together, so each of its package-level names ends with "_" and its ID.
type Program struct {
	ID     uint64
	Source string
}

func (p Program) fileName() string { return fmt.Sprintf("p%d.go", p.ID) }

// parsed is a program with its types.
type parsed struct {
	Program
	fset *token.FileSet
	file *ast.File
	pkg  *types.Package
	info *types.Info
}

func (p Program) parse() (*parsed, error) {
	q := &parsed{Program: p, fset: token.NewFileSet(), info: &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Scopes: map[ast.Node]*types.Scope{},
	}}
	var err error
	if q.file, err = parser.ParseFile(q.fset, p.fileName(), p.Source, parser.SkipObjectResolution); err != nil {
		return nil, err
	}
	q.pkg, err = new(types.Config).Check("p", q.fset, []*ast.File{q.file}, q.info)
	return q, err
}

func (p *parsed) offset(pos token.Pos) int { return p.fset.Position(pos).Offset }

func (p *parsed) text(n ast.Node) string { return p.Source[p.offset(n.Pos()):p.offset(n.End())] }

// entries lists the exported functions whose arguments the harness can build.
func (p *parsed) entries() []*types.Func {
	var entries []*types.Func
	for _, name := range p.pkg.Scope().Names() {
		f, ok := p.pkg.Scope().Lookup(name).(*types.Func)
		if !ok || !f.Exported() || f.Signature().TypeParams() != nil || f.Signature().Variadic() {
			continue
		}
		for param := range f.Signature().Params().Variables() {
			typ := param.Type().String()
			ok = ok && (typ == "bool" || typ == "string" || isInt(typ) || isSlice(typ) && isInt(elemOf(typ)))
		}
		if ok {
			entries = append(entries, f)
		}
	}
	return entries
}
