/* What the commands that keep a repository lean share. */
#ifndef CLI_COMPACTING_H
#define CLI_COMPACTING_H

#include "cli/command.h"
#include "delta/records.h"

/* The file is mapped only while it is read. */
int compacting_read_records(struct records **out, struct cli *cli, const char *path);

/* Prints a report, which gives way to standard error where the result itself goes to standard output. */
void compacting_report(struct cli *cli, struct text report, const char *result_path);

#endif
