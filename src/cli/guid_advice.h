/* Finds out whether `git show` would read better without GlobalIds. */
#ifndef CLI_GUID_ADVICE_H
#define CLI_GUID_ADVICE_H

#include "cli/command.h"
#include "repo/doctor.h"

/* Adds a note if a recent commit gave most objects of a model new GlobalIds. What cannot be read gives none.
 */
void advise_on_guids(finding_list *findings, struct cli *cli);

#endif
