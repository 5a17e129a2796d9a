package facet

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/facet-analysis/facet/internal/frontend/cobol"
	"github.com/facet-analysis/facet/internal/ir"
)

// COBOLOptions say how COBOL source is read.
type COBOLOptions struct {
	// Include lists folders of copybooks, which are searched before the program's own.
	Include []string
	// Format is "fixed" or "free". By default it is detected in each file.
	Format string
	// Encoding is "ascii", which takes in UTF-8, UTF-16 and Latin-1, or one of the
	// EBCDIC code pages "cp037", "cp1047" and "cp1140". By default it is detected.
	Encoding string
	// IBMBinary gives binary fields 2, 4 or 8 bytes and cuts values to those and
	// not to the picture's digits, as IBM's TRUNC(BIN) does.
	IBMBinary bool
	// ZeroBased makes subscripts start at 0.
	ZeroBased bool
}

func init() {
	languages = append(languages, language{owns: isCOBOL, load: loadCOBOL})
}

func isCOBOL(file string) bool {
	return slices.Contains([]string{".cob", ".cbl", ".cobol"}, strings.ToLower(filepath.Ext(file)))
}

func loadCOBOL(ctx context.Context, o *Options, paths []string, keep detail) (*ir.Program, error) {
	c := o.COBOL
	config := cobol.Config{Format: c.Format, Encoding: c.Encoding, IBMBinary: c.IBMBinary, ZeroBased: c.ZeroBased, Marks: keep == withStatements}
	for _, folder := range c.Include {
		config.Include = append(config.Include, o.path(folder))
	}
	return cobol.Load(ctx, config, paths...)
}
