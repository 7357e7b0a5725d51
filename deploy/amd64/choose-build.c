// The hems of the amd64 packages. Native code is compiled for one instruction set, so the package has two builds:
// one for processors with AVX2, on which the solver is faster, and one for all others. This becomes the one that fits.
#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

int main(int count, char **arguments) {
  (void)count;
  char own[PATH_MAX] = "";
  if (readlink("/proc/self/exe", own, sizeof own - 1) < 0) {
    fprintf(stderr, "hems: cannot find its own folder (%s). Is /proc mounted?\n", strerror(errno));
    return 1;
  }

  const char *level = __builtin_cpu_supports("x86-64-v3") ? "x86-64-v3" : "x86-64";
  char build[PATH_MAX + 32];
  snprintf(build, sizeof build, "%s/%s/hems", dirname(own), level);
  execv(build, arguments);
  fprintf(stderr, "hems: cannot start %s (%s). Keep the package's folder whole, and link to hems.\n", build,
          strerror(errno));
  return 1;
}
