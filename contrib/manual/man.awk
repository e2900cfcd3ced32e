# Sets a --help as a manual page. Runs after help.awk.

function roff(words) {
	gsub(/\\/, "\\e", words)
	gsub(/-/, "\\-", words)
	gsub(/'/, "\\(aq", words)
	return "\\&" words
}

function begin(name) {
	name = "git-ifc" (command == "" ? "" : "-" command)
	printf ".TH %s 1 \"\" \"git-ifc %s\" \"Git Manual\"\n.nh\n.ad l\n.SH NAME\n", toupper(name), version
	print name " \\- " (command == "" ? "compare and merge IFC building models" : summary)
}

function usage(forms) {
	gsub(/\n/, "\n.br\n", forms)
	print ".SH SYNOPSIS\n" roff(forms) "\n.SH DESCRIPTION"
}

function paragraph(words) {
	print (paragraphs++ ? ".PP\n" : "") roff(words)
}

function heading(words) {
	print ".SH " toupper(words)
}

function entry(name, words) {
	print ".TP\n" (command == "" ? ".BR " roff("git-ifc-" name) " (1)" : "\\fB" roff(name) "\\fR") "\n" roff(words)
}

END { print ".SH SEE ALSO\n" (command == "" ? ".BR git (1),\n.BR gitattributes (5)" : ".BR git\\-ifc (1)") }
