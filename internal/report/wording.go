package report

// This file gives the text report's words to reports in other formats.

import (
	"strings"

	"github.com/facet-analysis/facet"
)

// IdealNote says what ideal integers assume.
const IdealNote = idealNote

// Brief shortens the import paths in a function's name.
func Brief(function string) string { return brief(function) }

// Describe returns the lines that state a point's facts.
func Describe(point facet.Point) []string { return describe(point) }

// Clause is one part of a contract.
type Clause struct {
	Label string   `json:"label"`
	Lines []string `json:"lines"`
}

// Clauses returns a contract as [Printer.Contracts] states it.
func Clauses(c facet.Contract) (clauses []Clause) {
	var p Printer
	p.contract(c)
	for line := range strings.Lines(p.text.String()) {
		if !strings.HasPrefix(line, "     ") { // a label is indented less
			var label string
			label, line, _ = strings.Cut(line, ":")
			clauses = append(clauses, Clause{Label: strings.TrimSpace(label)})
		}
		last := &clauses[len(clauses)-1]
		last.Lines = append(last.Lines, strings.TrimSpace(line))
	}
	return clauses
}
