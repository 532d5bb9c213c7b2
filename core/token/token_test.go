package token

import (
	"math/rand/v2"
	"strings"
	"testing"
)

// ticks lets the tables below write ~ for a backquote.
func ticks(text string) string { return strings.ReplaceAll(text, "~", "`") }

func TestSplit(t *testing.T) {
	for text, want := range map[string]string{
		"f(a,b)[c]{d}":        "f ( a , b ) [ c ] { d }",
		"a~b a~ b a~~b ~a":    "a~b a b a b a",
		"_~,_ ~( x~_y":        "_~,_ ~( x _y",
		`"a (b"c d"e\" f" "g`: `"a (b"c d"e\" f" g`,
		"*** a\tb\x01c . d.":  "*** a b c . d.",
	} {
		if got := strings.Join(Split(ticks(text)), " "); got != ticks(want) {
			t.Errorf("Split(%q) = %s, want %s", text, got, want)
		}
	}
}

func TestSpellings(t *testing.T) {
	for _, c := range []struct {
		written, plain, backquoted, pieces string
		underscores                        int
	}{
		{"f", "f", "f", "f", 0},
		{"_ , _", "_,_", "_~,_", "_ , _", 2},
		{"op_to term _ .", "op_to term_.", "op_to~term_.", "op _ to term _ .", 2},
		{"~[ _~]", "[_]", "~[_~]", "[ _ ]", 1},
		{"Map { K , V }", "Map{K,V}", "Map~{K~,V~}", "Map { K , V }", 0},
		{`"a_, b" _`, `"a_, b"_`, `"a_, b"_`, `"a_, b" _`, 1},
	} {
		plain := Name(FromTexts(Split(ticks(c.written))))
		if plain != c.plain || Backquote(plain) != ticks(c.backquoted) || Plain(ticks(c.backquoted)) != plain ||
			strings.Join(Pieces(plain), " ") != c.pieces || Underscores(plain) != c.underscores {
			t.Errorf("%s: got %s, %s, %q and %d", c.written, plain, Backquote(plain), Pieces(plain), Underscores(plain))
		}
	}
}

func TestClassify(t *testing.T) {
	for class, texts := range map[Class]string{
		Word:     `x +1 1/0 01/2 -0/1 1/-2 :Nat f^0 f^01 ^2 "a""b" "a:"b - .`,
		Zero:     "0 00 -0",
		Natural:  "1 007",
		Negative: "-1 -01",
		Rational: "1/2 -2/1 0/4",
		Float:    "1.0 -1e3 Infinity -Infinity",
		String:   `"" "a\"b"`,
		Qid:      "' 'a 'a:Nat",
		Variable: `X:Nat X: X:Y:Nat 1:Nat "a":S "a:b"c:`,
		Iterated: `s_^12 a:b^2 "s"^4`,
	} {
		for text := range strings.FieldsSeq(texts) {
			if got := Classify(text); got != class {
				t.Errorf("Classify(%s) = %d, want %d", text, got, class)
			}
		}
	}
}

func TestQidClass(t *testing.T) {
	for class, texts := range map[string]string{
		"sortQid":     `Nat 1 _+_ a~b "a" ~( a~) a~{b~}~{c~,d~} a~{b~}c`,
		"kindQid":     "~[a~] ~[a~,b~{c~}~] ~[~]",
		"constantQid": `0.Nat 1.0 "a.b" ..a ~(.S a.~[b~]`,
		"variableQid": "X:Nat X:Y:a ::a X:~[a~]",
		"":            "a. .a :a a: .. ~, a~,b a~{b a~{~} ~{a~} ~[a ~[a~]b ~[a.b~] a~[b~] X:a~{b.c~}",
	} {
		for text := range strings.FieldsSeq(ticks(texts)) {
			if got := QidClass(text); got != class {
				t.Errorf("QidClass(%s) = %q, want %q", text, got, class)
			}
		}
	}
}

func TestStrings(t *testing.T) {
	if got, want := Unquote(`"\q\101\1011\a\400\`+"\n"+`\\"`), "qAA1\a\x00\\"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if got, want := Quote("a\"\n\x7f\xe9"), `"a\"\n\177\351"`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		value := make([]byte, random.IntN(8))
		for i := range value {
			value[i] = byte(random.Uint32())
		}
		if literal := Quote(string(value)); Classify(literal) != String || Unquote(literal) != string(value) {
			t.Fatalf("%q does not survive as %s", value, literal)
		}
	}
}
