/* libgifc: compares and merges IFC building models. */
#ifndef GIFC_H
#define GIFC_H

#define GIFC_VERSION "0.1.0"

#endif
