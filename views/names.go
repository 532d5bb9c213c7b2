package views

import (
	"slices"
	"strings"
)

// substituteName returns a structured name, such as Map{X,Set{Y}}, with the arguments of bindings
// in place of their parameters. A theory view leaves its parameter in a further pair of braces.
func substituteName(name string, bindings bindings) string {
	head, items := splitName(name)
	if items == nil {
		return name
	}
	var left []string
	for i, item := range items {
		switch b := bindings.find(item); {
		case b == nil:
			items[i] = substituteName(item, bindings)
		case b.view == nil:
			items[i] = b.qualifier
		default:
			items[i] = resolved(b.view).text
			if b.qualifier != "" {
				left = append(left, b.qualifier)
			}
		}
	}
	name = structuredName(substituteName(head, bindings), items, ",")
	if left != nil {
		name = structuredName(name, left, ",")
	}
	return name
}

// splitName cuts off the last pair of braces of a name. items is nil if there is none.
func splitName(name string) (head string, items []string) {
	if !strings.HasSuffix(name, "}") {
		return name, nil
	}
	depth, end := 0, len(name)-1
	for i := end; i > 0; i-- {
		switch name[i] {
		case '}':
			depth++
		case ',', '{':
			if depth == 1 {
				items, end = append([]string{name[i+1 : end]}, items...), i
			}
			if name[i] == '{' {
				if depth--; depth == 0 {
					return name[:i], items
				}
			}
		}
	}
	return name, nil
}

func structuredName(head string, items []string, separator string) string {
	return head + "{" + strings.Join(items, separator) + "}"
}

// isSortName reports whether name is a word with no colon or period, and then any lists of such
// names in braces. Any other could not be told from a variable or a constant of the sort.
func isSortName(name string) bool {
	head, items := splitName(name)
	if items == nil {
		return name != "" && !strings.ContainsAny(name, ":.()[]{},")
	}
	return isSortName(head) && !slices.ContainsFunc(items, func(item string) bool { return !isSortName(item) })
}
