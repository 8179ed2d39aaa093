package main

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/closuregen/closuregen/internal/verify"
	"github.com/closuregen/closuregen/templates"
)

type verifyCmd struct {
	Input string `arg:"" optional:"" help:"${input} Without it, the rules are the //closure:rule comments of --type."`
	compileFlags
}

func (*verifyCmd) Help() string {
	return `It takes the flags of gen generate, and writes nothing. It compiles the output that is in --out, or else what gen would write there. Up to 26 attributes it runs that on every set. Above, it makes an exact argument about its tables and gates, runs it on chosen and random sets, and says which evidence it reached. It needs the go command.

Examples:

  gen verify roles.basis
  gen verify roles.basis --out roles --kernel models
  gen verify --type Perm`
}

func (c *verifyCmd) Run(ctx context.Context, con *console) error {
	result, err := c.compile(ctx, con, c.Input)
	if err != nil {
		return err
	}
	spec, system := result.Spec, result.System
	files, err := writtenOutput(c.Out, spec)
	if err != nil {
		return err
	}
	if files == nil {
		con.Printf("%s: %d attributes; the output of kernel %s, batch %s\n", spec.Source, spec.Plan.Attrs, spec.Plan.Name(), batchName(spec.Plan))
	} else {
		con.Printf("%s: %d attributes; the output in %s\n", spec.Source, spec.Plan.Attrs, shellWord(c.Out))
	}
	report, err := verify.Verify(ctx, verify.Subject{System: system, Spec: spec, Files: files, Tags: c.tags()})
	if failure, ok := errors.AsType[*verify.Failure](err); ok {
		con.Printf("FAILED: %v\n", failure)
		return errFound
	} else if err != nil {
		return err
	}
	con.Printf("%s", report)
	return nil
}

// writtenOutput returns the files in dir that gen wrote for the type and source of spec.
func writtenOutput(dir string, spec templates.Spec) ([]templates.File, error) {
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	var files []templates.File
	for _, e := range entries {
		name := e.Name()
		if ext := filepath.Ext(name); e.IsDir() || ext != ".go" && ext != ".s" || !strings.Contains(name, "_closure") {
			continue
		}
		data, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil {
			return nil, err
		}
		if origin, ok := templates.Recognize(data); ok && origin == (templates.Origin{Type: spec.TypeName(), Source: spec.Source}) {
			files = append(files, templates.File{Name: name, Data: data})
		}
	}
	return files, nil
}
