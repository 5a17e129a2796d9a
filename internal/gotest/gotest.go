// Package gotest runs a package's real tests with probes in its code, and reports
// what each test meets. The go command sees the probes through -overlay, so no
// file of the user's changes.
package gotest

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/tools/go/packages"

	"github.com/facet-analysis/facet/internal/cover"
	"github.com/facet-analysis/facet/internal/criteria"
)

// Config says how to run the go command.
type Config struct {
	Dir   string
	Env   []string // on top of the process's own
	Tags  string
	Flags []string // for go test
}

// Package is an instrumented package. It must be closed.
type Package struct {
	Path string

	config        Config
	plans, unseen []*criteria.Plan
	program       *cover.Program
	temp, overlay string
}

// ErrNoTests is the error for a package that has no test files.
var ErrNoTests = errors.New("it has no tests")

// Prepare instruments the package with an import path for some of its functions' plans.
func Prepare(ctx context.Context, config Config, path string, plans []*criteria.Plan) (_ *Package, err error) {
	p := &Package{Path: path, config: config, plans: plans, program: cover.NewProgram()}
	pkg, testFiles, err := p.load(ctx)
	if err != nil {
		return nil, err
	}
	files, err := p.instrument(pkg, testFiles)
	if err != nil {
		return nil, err
	}
	if p.temp, err = os.MkdirTemp("", "facet-cover-"); err != nil {
		return nil, err
	}
	if p.overlay, err = files.write(p.temp); err != nil {
		return nil, errors.Join(err, p.Close())
	}
	return p, nil
}

// Close removes the instrumented files.
func (p *Package) Close() error { return os.RemoveAll(p.temp) }

func (p *Package) command(ctx context.Context, verb string, args ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, "go", slices.Concat([]string{verb}, p.buildFlags(), args)...)
	command.Dir, command.Env = p.config.Dir, append(os.Environ(), p.config.Env...)
	return command
}

func (p *Package) buildFlags() []string {
	var flags []string
	if p.config.Tags != "" {
		flags = append(flags, "-tags="+p.config.Tags)
	}
	if slices.Contains(p.config.Flags, "-race") {
		flags = append(flags, "-race")
	}
	return flags
}

func (p *Package) list(ctx context.Context, args ...string) ([]string, error) {
	out, err := p.command(ctx, "list", args...).Output()
	if failed, ok := errors.AsType[*exec.ExitError](err); ok {
		err = errors.New(strings.TrimSpace(string(failed.Stderr)))
	}
	return strings.FieldsFunc(string(out), func(r rune) bool { return r == '\n' || r == '\r' }), err
}

func (p *Package) load(ctx context.Context) (pkg *packages.Package, testFiles []string, err error) {
	const files = "{{range .TestGoFiles}}{{$.Dir}}/{{.}}\n{{end}}{{range .XTestGoFiles}}{{$.Dir}}/{{.}}\n{{end}}"
	if testFiles, err = p.list(ctx, "-f", files, "--", p.Path); err != nil {
		return nil, nil, err
	}
	if len(testFiles) == 0 {
		return nil, nil, ErrNoTests
	}
	for i, name := range testFiles {
		testFiles[i] = filepath.Clean(name)
	}
	if first, _, _ := strings.Cut(p.Path, "/"); !strings.Contains(first, ".") {
		if below, err := p.list(ctx, "-deps", "runtime"); err != nil || slices.Contains(below, p.Path) {
			return nil, nil, errors.Join(err, errors.New("the Go runtime is built from it, and cannot call probes"))
		}
	}
	found, err := packages.Load(&packages.Config{
		Context: ctx, Dir: p.config.Dir, Env: append(os.Environ(), p.config.Env...), BuildFlags: p.buildFlags(),
		Mode: packages.NeedName | packages.NeedFiles | packages.NeedSyntax | packages.NeedTypes | packages.NeedTypesInfo,
	}, p.Path)
	switch {
	case err != nil:
		return nil, nil, err
	case len(found) != 1:
		return nil, nil, fmt.Errorf("its path names %d packages", len(found))
	case len(found[0].Errors) > 0:
		return nil, nil, found[0].Errors[0]
	}
	return found[0], testFiles, nil
}

// Run runs the tests, with more flags if any are given, and adds what they meet to tally.
// If they fail, it does that too, and returns an error with the end of their output.
func (p *Package) Run(ctx context.Context, tally *cover.Tally, flags ...string) error {
	signals := filepath.Join(p.temp, "signals")
	if err := os.WriteFile(signals, nil, 0o600); err != nil {
		return err
	}
	result, err := p.test(ctx, []string{"FACET_COVER_SIGNALS=" + signals}, []string{"-overlay=" + p.overlay}, flags)
	if err != nil {
		return err
	}
	tally.Note(p.program)
	for _, r := range p.unseenRequirements() {
		tally.Unseen[r] = true
	}
	before := len(tally.Tests)
	ran, err := p.read(signals, tally)
	if err != nil {
		return err
	}
	slices.SortFunc(tally.Tests[before:], func(a, b *cover.Test) int { return strings.Compare(a.Name, b.Name) })
	if !result.passed {
		return p.explain(ctx, result)
	}
	if !ran {
		return errors.New("none of its tests ran")
	}
	return nil
}

// outcome is what go test said.
type outcome struct {
	passed bool
	failed []string // tests, without subtests
	tail   []string
}

// What is kept of the output of failing tests.
const (
	tailLines = 30
	tailWidth = 300
)

// killDelay is how long go test has to remove its work folder after an interrupt.
const killDelay = 300 * time.Millisecond

var failure = regexp.MustCompile(`^--- FAIL: (\S+)`)

func (p *Package) test(ctx context.Context, env, first, last []string) (result outcome, err error) {
	output, err := os.Create(filepath.Join(p.temp, "output"))
	if err != nil {
		return result, err
	}
	defer func() { err = errors.Join(err, output.Close()) }()
	// What follows -args is for the test binary, so flags of ours go before it.
	own, passed := p.config.Flags, []string(nil)
	if i := slices.Index(own, "-args"); i >= 0 {
		own, passed = own[:i], own[i:]
	}
	command := p.command(ctx, "test", slices.Concat(first, []string{"-vet=off", "-count=1", p.Path}, own, last, passed)...)
	command.Env, command.Stdout, command.Stderr = append(command.Env, env...), output, output
	command.Cancel, command.WaitDelay = func() error { return command.Process.Signal(os.Interrupt) }, killDelay
	err = command.Run()
	if result.passed = err == nil; !is[*exec.ExitError](err) || ctx.Err() != nil {
		return result, errors.Join(err, ctx.Err())
	}
	return result, eachLine(output.Name(), func(line string) error {
		if match := failure.FindStringSubmatch(line); match != nil && !slices.Contains(result.failed, match[1]) {
			result.failed = append(result.failed, match[1])
		}
		result.tail = append(result.tail[max(len(result.tail)-tailLines+1, 0):], strings.Clone(line[:min(len(line), tailWidth)]))
		return nil
	})
}

func eachLine(name string, visit func(string) error) error {
	file, err := os.Open(name)
	if err != nil {
		return err
	}
	lines := bufio.NewScanner(file)
	lines.Buffer(nil, 1<<30)
	for err == nil && lines.Scan() {
		err = visit(lines.Text())
	}
	return errors.Join(err, lines.Err(), file.Close())
}

// explain says whether the probes are to blame for a failure.
func (p *Package) explain(ctx context.Context, result outcome) error {
	what, again := "go test failed", []string{"-run=^$"}
	if len(result.failed) > 0 {
		what, again = "tests failed: "+strings.Join(result.failed, ", "), []string{"-run=" + cover.RunPattern(result.failed)}
	}
	if unbuilt := slices.ContainsFunc(result.tail, func(line string) bool { return strings.HasSuffix(line, " failed]") }); unbuilt || len(result.failed) > 0 {
		switch plain, err := p.test(ctx, nil, nil, again); {
		case err != nil || !plain.passed:
		case unbuilt:
			what = "its tests build, but not with probes"
		default:
			what += "; they pass without probes, so they may be flaky or measure time, stack or inlining"
		}
	}
	return errors.New(what + "\n" + strings.ReplaceAll(strings.Join(result.tail, "\n"), "\t", " "))
}

func (p *Package) read(signals string, tally *cover.Tally) (ran bool, err error) {
	err = eachLine(signals, func(line string) error {
		ran = true
		numbers, quoted, _ := strings.Cut(line, `"`)
		name, err := strconv.Unquote(`"` + quoted)
		var met []*criteria.Requirement
		for number := range strings.FieldsSeq(numbers) {
			signal, numberErr := strconv.Atoi(number)
			if numberErr != nil || signal < 0 || signal >= p.program.Signals() {
				return fmt.Errorf("the probes wrote the unknown signal %q", number)
			}
			met = append(met, p.program.Meaning(signal)...)
		}
		if err != nil {
			return fmt.Errorf("the probes wrote a line that is cut short: %w", err)
		}
		if name != "" || len(met) > 0 {
			tally.Add(p.Path, name, met)
		}
		return nil
	})
	return ran, err
}
