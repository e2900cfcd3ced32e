/* Two models and their match table. */
#ifndef SUPPORT_MATCHING_H
#define SUPPORT_MATCHING_H

#include "match/match.h"
#include "support/models.h"

/* With all rungs and the default tolerance. The views share their labels afterwards. */
struct match *match_texts(const char *old, const char *new);
struct match *match_models(const struct model *old, const struct model *new, unsigned rungs);

/* The instance name of the partner of the old #name, or 0; and the rung that found it. */
unsigned partner_of(const struct match *match, unsigned name);
enum rung rung_of(const struct match *match, unsigned name);
/* How many nodes of a class and its subtypes have no partner on one side. */
size_t unmatched(const struct match *match, enum version side, enum ifc_class class);

/* Every GlobalId in the text replaced by another. */
const char *with_new_guids(const char *text);

#endif
