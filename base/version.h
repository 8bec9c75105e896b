/* version.h: the release number of both programs. */
#ifndef BASE_VERSION_H
#define BASE_VERSION_H

#define DESCENT_VERSION "0.1.0"

#endif
