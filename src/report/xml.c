#include "report/xml.h"

#include "describe/number.h"
#include "step/unicode.h"

void xml_add_text(struct buffer *out, struct text text)
{
	while (text.length) {
		uint32_t code = unicode_take(&text);
		char bytes[4];

		if (code == '<' || code == '>' || code == '&' || code == '"' || code == '\r')
			buffer_format(out, "&#%u;", code);
		else if (code < ' ' && code != '\n' && code != '\t')
			buffer_format(out, "\\x%02x", code);
		else if (code == 0xFFFE || code == 0xFFFF)
			buffer_format(out, "\\u%04x", code);
		else
			buffer_add(out, text_between(bytes, unicode_put_utf8(bytes, code)));
	}
}

void xml_add_element(struct buffer *out, const char *name, const char *text)
{
	buffer_format(out, "<%s>", name);
	xml_add_text(out, text_of(text));
	buffer_format(out, "</%s>\n", name);
}

void xml_add_number(struct buffer *out, double number, int places)
{
	number_write(out, number_round(number, places));
}
