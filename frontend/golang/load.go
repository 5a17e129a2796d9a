// Package golang lowers Go packages to Facet's intermediate form.
//
// Packages are found and type-checked by go/packages. Each is given to go/ssa,
// in naive form, when one of its functions is first needed, and each function
// is lowered on first use. Generic code is lowered once, for all type arguments.
package golang

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/facet-analysis/facet/internal/ir"
)

// Config says how to find and lower packages.
type Config struct {
	Dir     string            // where patterns are resolved; empty for the working folder
	Tags    string            // build tags, separated by commas
	Tests   bool              // include the targets' test files
	Marks   bool              // mark statements and loop heads in the targets
	Env     []string          // KEY=value settings for the go command, on top of the process's own
	Overlay map[string][]byte // contents to use in place of files, by absolute path
}

// Load lowers the packages and Go files that the patterns name, or the package
// in cfg.Dir if there are none. Faults in the input are the program's Problems;
// an error means that ctx ended or that the go command could not be run.
func Load(ctx context.Context, cfg Config, patterns ...string) (*ir.Program, error) {
	dir, err := filepath.Abs(cfg.Dir)
	if err != nil {
		return nil, err
	}
	cfg.Dir = dir
	if _, err := exec.LookPath("go"); err != nil {
		return nil, fmt.Errorf("loading Go packages needs the go command: %w", err)
	}
	if len(patterns) == 0 {
		patterns = []string{"."}
	}
	l := &loader{ctx: ctx, cfg: cfg, fset: token.NewFileSet(), claimed: map[string]bool{}}
	for _, query := range l.queries(patterns) {
		l.load(query)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	program := lowerProgram(l.fset, l.sources, cfg.Marks)
	program.Problems = sortProblems(append(l.problems, program.Problems...))
	return program, nil
}

// unstatedVersion is the language of a module that names none. Its loops share one variable among their iterations.
const unstatedVersion = "go1.16"

type loader struct {
	ctx      context.Context
	cfg      Config
	fset     *token.FileSet
	sources  []*source
	claimed  map[string]bool // the files of the targets so far
	problems []ir.Problem
}

// queries groups the patterns as the go command takes them: all packages together, and files by folder.
func (l *loader) queries(patterns []string) [][]string {
	if info, err := os.Stat(l.cfg.Dir); err != nil || !info.IsDir() {
		l.complain("%s: no such folder", l.cfg.Dir)
		return nil
	}
	groups := map[string][]string{}
	for _, pattern := range patterns {
		folder := ""
		if strings.TrimSpace(pattern) == "" {
			l.complain("empty package pattern")
			continue
		}
		if strings.HasSuffix(pattern, ".go") {
			file := l.absolute(pattern)
			info, err := os.Stat(file)
			_, overlaid := l.cfg.Overlay[file]
			var cause *fs.PathError
			switch {
			case overlaid || err == nil && !info.IsDir():
				folder, pattern = filepath.Dir(file), file
			case errors.As(err, &cause) && !looksRemote(pattern):
				l.complain("%s: %v", pattern, cause.Err)
				continue
			}
		}
		if !slices.Contains(groups[folder], pattern) {
			groups[folder] = append(groups[folder], pattern)
		}
	}
	var queries [][]string
	for _, folder := range slices.Sorted(maps.Keys(groups)) {
		queries = append(queries, groups[folder])
	}
	return queries
}

// looksRemote tells an import path that ends in ".go" from a file's name.
func looksRemote(pattern string) bool {
	host, _, nested := strings.Cut(pattern, "/")
	return nested && strings.Index(host, ".") > 0
}

func (l *loader) absolute(file string) string {
	if filepath.IsAbs(file) {
		return filepath.Clean(file)
	}
	return filepath.Join(l.cfg.Dir, file)
}

func (l *loader) list(mode packages.LoadMode, patterns ...string) ([]*packages.Package, error) {
	cfg := &packages.Config{
		Context: l.ctx, Mode: mode, Dir: l.cfg.Dir, Fset: l.fset, Tests: l.cfg.Tests,
		Env: append(os.Environ(), l.cfg.Env...), Overlay: l.cfg.Overlay,
		// A profile would make the go command list a copy of every dependency.
		BuildFlags: []string{"-pgo=off"},
		ParseFile: func(fset *token.FileSet, name string, text []byte) (*ast.File, error) {
			return parser.ParseFile(fset, name, text, parser.ParseComments|parser.SkipObjectResolution)
		},
	}
	if l.cfg.Tags != "" {
		cfg.BuildFlags = append(cfg.BuildFlags, "-tags="+l.cfg.Tags)
	}
	return packages.Load(cfg, patterns...)
}

func (l *loader) load(patterns []string) {
	roots, err := l.list(packages.LoadAllSyntax|packages.NeedForTest|packages.NeedModule, patterns...)
	if err != nil {
		l.commandFailed(err)
		return
	}
	l.findUnmatched(patterns, len(roots))
	targets := l.chooseTargets(roots)
	for pkg := range packages.Postorder(roots) {
		if pkg.IllTyped || len(pkg.Errors) > 0 {
			l.report(pkg)
			continue
		}
		if pkg.Module != nil && pkg.Module.GoVersion == "" {
			for file, version := range pkg.TypesInfo.FileVersions {
				pkg.TypesInfo.FileVersions[file] = cmp.Or(version, unstatedVersion)
			}
		}
		l.sources = append(l.sources, &source{
			types: pkg.Types, info: pkg.TypesInfo, files: pkg.Syntax, sizes: pkg.TypesSizes,
			goFiles: pkg.GoFiles, otherFiles: pkg.OtherFiles, overlay: l.cfg.Overlay, target: targets[pkg],
		})
	}
}

// findUnmatched reports wildcards that match nothing, of which the go command only warns.
func (l *loader) findUnmatched(patterns []string, matches int) {
	for _, pattern := range patterns {
		unmatched := matches == 0
		if !unmatched && len(patterns) > 1 && strings.Contains(pattern, "...") {
			found, err := l.list(packages.NeedName, pattern)
			unmatched = err == nil && len(found) == 0
		}
		if unmatched {
			l.explainUnmatched(pattern)
		}
	}
}

// chooseTargets gives each file to one package: the variant with tests, if there is one that compiles.
func (l *loader) chooseTargets(roots []*packages.Package) map[*packages.Package]bool {
	roots = slices.Clone(roots)
	slices.SortStableFunc(roots, func(p, q *packages.Package) int { return cmp.Compare(len(q.GoFiles), len(p.GoFiles)) })
	testMains := map[string]bool{}
	for _, pkg := range roots {
		if pkg.ForTest != "" {
			testMains[pkg.ForTest+".test"] = true
		}
	}
	targets := map[*packages.Package]bool{}
	for _, pkg := range roots {
		taken := slices.ContainsFunc(pkg.GoFiles, func(file string) bool { return l.claimed[file] })
		if taken || pkg.IllTyped || testMains[pkg.ID] || len(pkg.Syntax) == 0 {
			continue
		}
		targets[pkg] = true
		for _, file := range pkg.GoFiles {
			l.claimed[file] = true
		}
	}
	return targets
}
