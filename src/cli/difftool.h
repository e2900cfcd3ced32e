/*
 * `git difftool` starts its tools as an external diff, and a path's own diff driver takes the place of that.
 * So the driver has to pass the call on.
 */
#ifndef CLI_DIFFTOOL_H
#define CLI_DIFFTOOL_H

#include "cli/command.h"

bool difftool_is_calling(const struct cli *cli);
/* With the driver's operands. The tool is the one that the user asked for, or else the 3D report. */
int difftool_pass_on(struct cli *cli);

#endif
