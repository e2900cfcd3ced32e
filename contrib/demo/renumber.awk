# Gives every instance of the sample house another name, as an exporter would. Each `step` gives other names.
{
	while (match($0, /#[0-9]+/)) {
		printf "%s%d", substr($0, 1, RSTART), substr($0, RSTART + 1, RLENGTH - 1) * (step + 1) % 9973
		$0 = substr($0, RSTART + RLENGTH)
	}
	print
}
