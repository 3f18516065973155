package document

import (
	"fmt"
	"html"
	"strings"

	"github.com/staircase/staircase/internal/lazy"
	"github.com/staircase/staircase/internal/syntax"
	"github.com/staircase/staircase/ore/expr"
)

const pageStyle = `:root{color-scheme:light dark}
body{max-width:52rem;margin:2rem auto;padding:0 1rem;font:1.06rem/1.5 Georgia,"Times New Roman",serif;overflow-wrap:break-word}
h1{font-size:1.7rem;font-weight:normal}
h2{font-size:1.3rem;margin-top:2.2rem;border-bottom:1px solid #8886}
h3{font-size:1rem;margin:1.3rem 0 .2rem}
p,ul,ol{margin:.5rem 0}
nav ul{list-style:none;padding-left:1rem}
.math{font-family:"STIX Two Text",Cambria,"Times New Roman","Liberation Serif",serif;font-size:1.08em}
.display{padding:.25em 0 .25em 3.5em;text-indent:-2em;line-height:1.7;overflow-x:auto;overflow-y:hidden}
.matrix{display:inline-table;vertical-align:middle;text-indent:0;text-align:center;white-space:nowrap;border:solid;border-width:0 1px;border-radius:.6em;border-spacing:.7em 0}
figure{margin:.5rem 0 .5rem 1.5rem;display:flex;flex-wrap:wrap;gap:1rem;align-items:center}
figcaption{font-size:.85rem}
svg{max-width:100%;height:auto;fill:currentColor;font-size:12px}
`

// HTML returns the document as one page, which has no script and loads nothing.
func (d *Document) HTML() string {
	w := &htmlWriter{setter: syntax.NewTypesetter(syntax.HTML, d.Generators...)}
	w.setter.Own = d.Own
	d.write(w)
	contents := ""
	if len(w.sections) > 2 {
		contents = "<nav><ul>\n" + strings.Join(w.sections, "") + "</ul></nav>\n"
	}
	return fmt.Sprintf(`<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>%s</title>
<style>
%s%s</style>
</head>
<body>
<h1>%s</h1>
%s%s</body>
</html>
`, html.EscapeString(d.Title.Plain()), pageStyle, syntax.StyleSheet, w.line(d.Title), contents, w.String())
}

type htmlWriter struct {
	strings.Builder
	setter   *syntax.Typesetter
	sections []string
}

func (w *htmlWriter) line(l Line) string {
	return l.render(2, html.EscapeString, w.setter.Expr, func(s string) string { return `<span class="math">` + s + "</span>" })
}

func (w *htmlWriter) heading(level int, l Line) {
	if level > 1 {
		w.WriteString("<h3>" + w.line(l) + "</h3>\n")
		return
	}
	n := len(w.sections) + 1
	w.sections = append(w.sections, fmt.Sprintf("<li><a href=\"#s%d\">%s</a></li>\n", n, w.line(l)))
	fmt.Fprintf(w, "<h2 id=\"s%d\">%s</h2>\n", n, w.line(l))
}

func (w *htmlWriter) paragraph(l Line) { w.WriteString("<p>" + w.line(l) + "</p>\n") }

func (w *htmlWriter) display(l Line) { w.WriteString(`<div class="display">` + w.line(l) + "</div>\n") }

func (w *htmlWriter) list(items []Line) {
	w.WriteString("<ul>\n")
	for _, item := range items {
		w.WriteString("<li>" + w.line(item) + "</li>\n")
	}
	w.WriteString("</ul>\n")
}

func (w *htmlWriter) matrix(name expr.Expr, rows [][]expr.Expr) {
	w.WriteString(`<div class="display math">` + w.setter.Expr(name) + "\u00a0=\u00a0<table class=\"matrix\">\n")
	for _, row := range rows {
		w.WriteString("<tr>")
		for _, entry := range row {
			w.WriteString("<td>" + w.setter.Expr(entry) + "</td>")
		}
		w.WriteString("</tr>\n")
	}
	w.WriteString("</table></div>\n")
}

var tag = lazy.Regexp(`<[^>]*>`)

func (w *htmlWriter) drawing(d drawing) {
	const cell, left = 26, 24
	top := 4 + 22*(len(d.axes)-1)
	width, height := cell*len(d.marks[0]), cell*len(d.marks)
	bottom := top + height
	label := func(x, y int, generator expr.Expr) {
		letter, index, _ := strings.Cut(w.setter.Expr(generator), "<sub>")
		fmt.Fprintf(w, "<text x=\"%d\" y=\"%d\" font-size=\"16\" font-style=\"italic\">%s<tspan dy=\"4\" font-size=\"12\">%s</tspan></text>\n",
			x, y, tag().ReplaceAllString(letter, ""), tag().ReplaceAllString(index, ""))
	}
	fmt.Fprintf(w, "<figure><svg role=\"img\" aria-label=\"the staircase\" width=\"%d\" viewBox=\"0 0 %[1]d %d\">\n",
		left+width+24+8*len(d.axes[0].String()), bottom+20)
	steps := ""
	for _, p := range d.steps() {
		steps += fmt.Sprintf(" %d,%d", left+cell*p[0], bottom-cell*p[1])
	}
	fmt.Fprintf(w, "<polygon points=\"%d,%d %d,%d%s\" fill=\"#3b82c433\"/>\n", left, bottom, left, bottom-cell, steps)
	fmt.Fprintf(w, "<polyline points=\"%s\" fill=\"none\" stroke=\"#3b82c4\" stroke-width=\"2.5\"/>\n", steps[1:])
	fmt.Fprintf(w, "<path d=\"M%d %dV%dh%d\" fill=\"none\" stroke=\"currentColor\"/>\n", left, top, bottom, width+4)
	label(left+width+8, bottom+4, d.axes[0])
	if len(d.axes) > 1 {
		label(left-8, top-9, d.axes[1])
	}
	for x := range d.marks[0] {
		fmt.Fprintf(w, "<text x=\"%d\" y=\"%d\" text-anchor=\"middle\">%d</text>\n", left+cell*x+cell/2, bottom+15, x)
	}
	for y, row := range d.marks {
		middle := bottom - cell*y - cell/2
		if len(d.axes) > 1 {
			fmt.Fprintf(w, "<text x=\"%d\" y=\"%d\" text-anchor=\"end\">%d</text>\n", left-6, middle+4, y)
		}
		for x, m := range row {
			fmt.Fprintf(w, "<circle cx=\"%d\" cy=\"%d\" %s/>\n", left+cell*x+cell/2, middle,
				[]string{`r="4.5" fill="none" stroke="currentColor"`, `r="5"`, `r="1.2"`}[m])
		}
	}
	w.WriteString("</svg><figcaption>")
	if d.layer != nil {
		w.WriteString(w.line(d.layer) + "<br>")
	}
	w.WriteString("○ under the staircase<br>● leading monomial</figcaption></figure>\n")
}
