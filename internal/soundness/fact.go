package soundness

// A printed fact is read back with go/parser and evaluated with math/big, so
// that nothing of the analysis takes part in checking it.

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// formula evaluates an expression on the values of a point's terms. A truth
// value is 0 or 1. A value is nil if it lies behind a nil pointer, and so is
// what depends on it.
type formula func(values []*big.Int) *big.Int

// errNotLogged is for an expression that makes sense, but has a term that the probes do not record.
var errNotLogged = errors.New("not recorded")

var truths = map[bool]*big.Int{false: big.NewInt(0), true: big.NewInt(1)}

func compileFact(text string, terms []string) (formula, error) {
	e, err := parser.ParseExpr(text)
	if err != nil {
		return nil, err
	}
	return compiler{terms: terms}.compile(e)
}

type compiler struct {
	terms []string
	old   bool // inside old(...)
}

func (c compiler) compile(e ast.Expr) (formula, error) {
	switch e := e.(type) {
	case *ast.ParenExpr:
		return c.compile(e.X)
	case *ast.BasicLit:
		n, ok := new(big.Int).SetString(e.Value, 0)
		if !ok {
			return nil, fmt.Errorf("%s is no integer", e.Value)
		}
		return constantly(n), nil
	case *ast.Ident:
		if e.Name == "true" || e.Name == "false" {
			return constantly(truths[e.Name == "true"]), nil
		}
	case *ast.CallExpr:
		if inner := argumentOf(e, "old"); inner != nil {
			return compiler{c.terms, true}.compile(inner)
		}
		for _, name := range []string{"len", "cap"} {
			if inner := argumentOf(e, name); inner != nil {
				return c.property(name+"(", inner, ")")
			}
		}
		return nil, fmt.Errorf("%s is no term", types.ExprString(e))
	case *ast.UnaryExpr:
		x, err := c.compile(e.X)
		if e.Op == token.NOT {
			return binary(token.EQL, truths[false], x, err)
		}
		return binary(e.Op, truths[false], x, err)
	case *ast.BinaryExpr:
		return c.binary(e)
	}
	return c.term(types.ExprString(e))
}

func constantly(n *big.Int) formula { return func([]*big.Int) *big.Int { return n } }

func argumentOf(e ast.Expr, function string) ast.Expr {
	if call, ok := e.(*ast.CallExpr); ok && len(call.Args) == 1 && types.ExprString(call.Fun) == function {
		return call.Args[0]
	}
	return nil
}

// property is a term that belongs to a value itself, so that len(old(s)) is old(len(s)).
func (c compiler) property(prefix string, of ast.Expr, suffix string) (formula, error) {
	if inner := argumentOf(of, "old"); inner != nil {
		c.old, of = true, inner
	}
	return c.term(prefix + types.ExprString(ast.Unparen(of)) + suffix)
}

func (c compiler) term(name string) (formula, error) {
	if c.old {
		name = "old " + name
	}
	i := slices.Index(c.terms, name)
	if i < 0 {
		return nil, fmt.Errorf("%s is %w", name, errNotLogged)
	}
	return func(values []*big.Int) *big.Int { return values[i] }, nil
}

func (c compiler) binary(e *ast.BinaryExpr) (formula, error) {
	if types.ExprString(e.Y) == "nil" {
		isNil, err := c.property("", e.X, " == nil")
		return binary(e.Op, truths[true], isNil, err)
	}
	x, xErr := c.compile(e.X)
	y, yErr := c.compile(e.Y)
	if err := errors.Join(xErr, yErr); err != nil {
		return nil, err
	}
	return combine(e.Op, x, y)
}

func binary(op token.Token, left *big.Int, right formula, err error) (formula, error) {
	if err != nil {
		return nil, err
	}
	return combine(op, constantly(left), right)
}

var operations = map[token.Token]func(z, x, y *big.Int) *big.Int{
	token.ADD: (*big.Int).Add, token.SUB: (*big.Int).Sub, token.MUL: (*big.Int).Mul, token.REM: (*big.Int).Rem,
	token.LAND: (*big.Int).And, token.LOR: (*big.Int).Or,
	token.EQL: comparing(0), token.NEQ: comparing(-1, 1),
	token.LSS: comparing(-1), token.LEQ: comparing(-1, 0), token.GTR: comparing(1), token.GEQ: comparing(0, 1),
}

func comparing(orders ...int) func(z, x, y *big.Int) *big.Int {
	return func(_, x, y *big.Int) *big.Int { return truths[slices.Contains(orders, x.Cmp(y))] }
}

func combine(op token.Token, x, y formula) (formula, error) {
	operation := operations[op]
	if operation == nil {
		return nil, fmt.Errorf("a fact cannot use %s", op)
	}
	result := new(big.Int)
	return func(values []*big.Int) *big.Int {
		a, b := x(values), y(values)
		if a == nil || b == nil || op == token.REM && b.Sign() == 0 {
			return nil
		}
		return operation(result, a, b)
	}, nil
}

func parseValues(text string) []*big.Int {
	fields := strings.Fields(text)
	values, numbers := make([]*big.Int, len(fields)), make([]big.Int, len(fields))
	for i, field := range fields {
		if n, err := strconv.ParseInt(field, 10, 64); err == nil {
			values[i] = numbers[i].SetInt64(n)
		} else {
			values[i], _ = numbers[i].SetString(field, 10) // nil for "?"
		}
	}
	return values
}
