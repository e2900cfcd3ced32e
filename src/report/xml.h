/* Writes XML, for the formats that are zip archives of it. */
#ifndef REPORT_XML_H
#define REPORT_XML_H

#include "base/buffer.h"

#define XML_DECLARATION "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n"

/*
 * For the inside of an element or of an attribute in double quotes. The text need not be valid UTF-8. A
 * character that XML cannot hold is spelt out, as \x1b or \uffff.
 */
void xml_add_text(struct buffer *out, struct text text);
/* <name>text</name>, on a line of its own. */
void xml_add_element(struct buffer *out, const char *name, const char *text);
/* Rounded to so many places after the point, and the same in every locale. It must be finite. */
void xml_add_number(struct buffer *out, double number, int places);

#endif
