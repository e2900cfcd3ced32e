/* The merge's check of its own result. It reads the text afresh, so it trusts nothing that the splice did. */
#ifndef MERGE_OUTPUT_CHECK_H
#define MERGE_OUTPUT_CHECK_H

#include "merge/splice/splice.h"

/* Fails if `text` has a fault that the sides lack, or holds anything other than the plan says. */
int check_result(struct arena *parent, const struct splice *splice, struct text text, struct error *error);

#endif
