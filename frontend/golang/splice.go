package golang

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/facet-analysis/facet/internal/ir"
)

type (
	term  struct{}
	claim struct {
		site *ir.Site
		pos  token.Pos
	}
	directives struct {
		problems []ir.Problem
		ensures  map[*types.Func][]*claim
	}
	marker struct {
		op    ir.Op
		claim *claim
	}
	splices struct{ copies []*ast.File }
)

func (u *unit) readDirectives() *directives                   { return &directives{} }
func (*directives) within(ast.Node) []*claim                  { return nil }
func (u *unit) splice() *splices                              { return &splices{u.files} }
func (*splices) markerOf(ssa.Instruction) *marker             { return nil }
func (*lowerer) listStatements()                              {}
func (*lowerer) enterContract()                               {}
func (*lowerer) leaveContract([]*ir.Value)                    {}
func (*lowerer) statementAt(token.Pos) *ir.Stmt               { return nil }
func (*lowerer) schedule(b *ssa.BasicBlock) []ssa.Instruction { return b.Instrs }
func (*lowerer) markAfter(*ssa.Store)                         {}
func (*lowerer) onlyForDirective(*ssa.UnOp) bool              { return false }
func (*lowerer) lowerMarker(*marker, *ssa.Call) []*ir.Value   { return nil }
