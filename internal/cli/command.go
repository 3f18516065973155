package cli

import (
	"context"
	"flag"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/lists"
)

// A Command is a program or one of its subcommands. It has either Setup or Subcommands.
type Command struct {
	Name    string
	Summary string // one line, for the list of subcommands
	Help    string // usage and examples; -h appends the subcommands or the flags

	// Frugal keeps the heap of a program small, for one that streams long tables.
	Frugal bool

	// Formulas says that arguments may be formulas, so that -x or -Dx is an
	// argument and not an unknown flag. Subcommands inherit it.
	// An argument @FILE then stands for that file's text, unless Files says that arguments name files.
	Formulas, Files bool

	// Timeout is the default of -timeout; 0 means none. Subcommands inherit it.
	Timeout time.Duration

	// Setup defines the command's flags and returns its work. The flags -o,
	// -timeout, -max-memory, -h and -version are added afterwards; a command
	// that defines -o itself gives it its own meaning.
	Setup func(flags *flag.FlagSet) Action

	Subcommands []Command
}

// An Action is the work of a command. An error made by [fault.Input] gives
// exit code 2 and any other error 1. After an error the file of -o is not
// written, unless the error was made by [Complete].
type Action func(ctx context.Context, env *Env) error

// Main runs the command on the process's arguments and exits.
func (c Command) Main() {
	paceCollector(c.Frugal)
	os.Exit(c.Run(os.Args[1:], os.Stdout, os.Stderr))
}

// Run runs the command on args, which exclude the program's name, and returns the exit code.
func (c Command) Run(args []string, stdout, stderr io.Writer) int {
	err := Guard(func() error { return c.dispatch(args, stdout, stderr) })
	return report(stderr, c.Name, err)
}

// options holds the flags that every command has.
type options struct {
	output        string
	timeout       time.Duration
	memory        byteSize
	help, version bool
}

// prepare returns the command's flags, the shared ones among them, and its work.
func (c Command) prepare() (*flag.FlagSet, *options, Action) {
	flags := flag.NewFlagSet(c.Name, flag.ContinueOnError)
	var action Action
	if c.Setup != nil {
		action = c.Setup(flags)
	}
	o := &options{memory: defaultMemory, timeout: c.Timeout}
	if flags.Lookup("o") == nil {
		flags.StringVar(&o.output, "o", "", "write the result to `FILE`, whole or not at all")
	}
	flags.Var((*duration)(&o.timeout), "timeout", "stop after this `TIME`, such as 30s or 5m; 0 for no limit")
	flags.Var(&o.memory, "max-memory", "stop on needing more memory than `SIZE`, such as 500MB; 0 for no limit")
	flags.BoolVar(&o.help, "h", false, "show this help")
	flags.BoolVar(&o.version, "version", false, "show the version")
	return flags, o, action
}

func (c Command) dispatch(args []string, stdout, stderr io.Writer) error {
	chosen, title := c, c.Name
	if len(c.Subcommands) > 0 {
		var err error
		if chosen, args, err = c.choose(args); err != nil {
			return err
		}
		if chosen.Setup != nil {
			title += " " + chosen.Name
		}
	}
	chosen.Timeout = c.Timeout
	flags, o, action := chosen.prepare()
	rest, err := parse(flags, args, title, c.Formulas || chosen.Formulas)
	switch {
	case o.help:
		_, err = io.WriteString(stdout, chosen.help(title, flags))
		return err
	case o.version:
		_, err = fmt.Fprintln(stdout, c.Name, Version())
		return err
	case action == nil && len(args) == 0:
		fmt.Fprint(stderr, chosen.help(title, flags))
		return fault.Input("no command given")
	case action == nil:
		return fault.Input("no command given; the commands are %s", strings.Join(c.names(), ", "))
	case err != nil:
		return err
	}
	env := newEnv(c.Name, rest, stdout, stderr)
	flags.Visit(func(f *flag.Flag) { env.given[f.Name] = true })
	return env.supervise(func(ctx context.Context, env *Env) error {
		if (c.Formulas || chosen.Formulas) && !chosen.Files {
			if err := readFormulaFiles(env.Args); err != nil {
				return err
			}
		}
		return action(ctx, env)
	}, o)
}

func (c Command) names() []string {
	return lists.Map(c.Subcommands, func(sub Command) string { return sub.Name })
}

// choose finds the subcommand, which flags may precede, and removes it from args.
// It returns c itself if args name none.
func (c Command) choose(args []string) (Command, []string, error) {
	for i := 0; i < len(args); i++ {
		if name, _, hasValue, ok := splitFlag(args[i]); ok {
			if !hasValue && c.takesValue(name) {
				i++
			}
			continue
		}
		rest := append(args[:i:i], args[i+1:]...)
		if args[i] == "help" {
			return c.choose(append(rest, "-h"))
		}
		for _, sub := range c.Subcommands {
			if sub.Name == args[i] {
				return sub, rest, nil
			}
		}
		return c, nil, fault.Input("unknown command %s%s\nthe commands are %s",
			Quote(args[i]), Suggest(args[i], "", c.names()), strings.Join(c.names(), ", "))
	}
	return c, args, nil
}

// takesValue reports whether some subcommand has a flag of this name that is followed by a value.
func (c Command) takesValue(name string) bool {
	for _, sub := range c.Subcommands {
		flags, _, _ := sub.prepare()
		if f := flags.Lookup(name); f != nil {
			return !isBool(f)
		}
	}
	return false
}

func (c Command) help(title string, flags *flag.FlagSet) string {
	var b strings.Builder
	b.WriteString(strings.Trim(c.Help, "\n") + "\n\n")
	if len(c.Subcommands) > 0 {
		b.WriteString("Commands:\n")
		for _, sub := range c.Subcommands {
			fmt.Fprintf(&b, "  %-11s %s\n", sub.Name, sub.Summary)
		}
		fmt.Fprintf(&b, "\n\"%s COMMAND -h\" shows a command's flags and examples.\n", title)
		return b.String()
	}
	b.WriteString("Flags:\n")
	flags.VisitAll(func(f *flag.Flag) {
		value, usage := flag.UnquoteUsage(f)
		if f.DefValue != "" && f.DefValue != "0" && f.DefValue != "false" {
			usage += " (default " + f.DefValue + ")"
		}
		fmt.Fprintf(&b, "  %-20s %s\n", strings.TrimSpace("-"+f.Name+" "+value), usage)
	})
	b.WriteString("\nExit code 0: done. 1: could not compute, or a check failed. 2: bad usage or input.\n")
	return b.String()
}
