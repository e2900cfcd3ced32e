# Takes a --help apart, for a second script that defines begin(), usage(), paragraph(), heading() and entry().

function flush() {
	if (term != "")
		entry(term, text)
	else if (text != "")
		paragraph(text)
	term = text = ""
}

BEGIN { begin() }

sub(/^(usage|   or): /, "") { forms = forms (forms == "" ? "" : "\n") $0; next }
forms != "" { usage(forms); forms = "" }

/^$/ { flush(); next }
/^(Options|Commands).*:$/ { flush(); heading(substr($0, 1, length($0) - 1)); listing = 1; next }

listing && /^(  [^ ]|      --)/ {
	flush()
	sub(/^ */, "")
	match($0, /  +/)
	term = substr($0, 1, RSTART - 1)
	text = substr($0, RSTART + RLENGTH)
	next
}

{ sub(/^ */, ""); text = text (text == "" ? "" : " ") $0 }

END { flush() }
