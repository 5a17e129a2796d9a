package facet

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/facet-analysis/facet/internal/ir"
)

// language is a frontend whose targets are files and folders. Whatever none claims is a Go pattern.
type language struct {
	owns func(file string) bool // by its name
	// load gets paths that exist, or that owns accepts.
	load func(ctx context.Context, o *Options, paths []string, keep detail) (*ir.Program, error)
}

var languages = []language{{isCOBOL, loadCOBOL}, {isJVMFile, loadJVM}}

// maxFolderEntries bounds the search of a folder for its language.
const maxFolderEntries = 50_000

// claims reports whether path is one of the language's files, or a folder that holds some and no Go package.
func (l language) claims(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return l.owns(path) && (err == nil || !looksLikeImportPath(path))
	}
	if holdsGoFiles(path) {
		return false
	}
	found, seen := false, 0
	// A folder that cannot be read is reported by the frontend that gets it.
	_ = filepath.WalkDir(path+string(filepath.Separator), func(file string, entry fs.DirEntry, err error) error {
		seen++
		if found = err == nil && !entry.IsDir() && l.owns(file); found || seen > maxFolderEntries {
			return fs.SkipAll
		}
		return nil
	})
	return found
}

// looksLikeImportPath tells example.com/lib.java, which may be a Go package, from a missing file in a folder that exists.
func looksLikeImportPath(path string) bool {
	_, err := os.Stat(filepath.Dir(path))
	return err != nil && !filepath.IsAbs(path) && path[0] != '.'
}

// loadOthers loads the targets that are not Go, and returns those that are left.
func (o *Options) loadOthers(ctx context.Context, targets []string, keep detail) (_ *ir.Program, left []string, _ error) {
	all := &ir.Program{}
	left = slices.Clone(targets)
	for _, l := range languages {
		var paths []string
		for _, target := range targets {
			if !isReserved(target) && l.claims(o.path(target)) {
				paths = append(paths, o.path(target))
				left = slices.DeleteFunc(left, func(t string) bool { return t == target })
			}
		}
		if len(paths) == 0 {
			continue
		}
		program, err := l.load(ctx, o, paths, keep)
		if err != nil {
			return nil, nil, err
		}
		all.Packages, all.Problems = append(all.Packages, program.Packages...), append(all.Problems, program.Problems...)
	}
	return all, left, nil
}
