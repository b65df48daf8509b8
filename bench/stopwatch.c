// Runs one command under limits and reports its wall time and peak memory.
//
//   stopwatch REPORT_FD SECONDS BYTES COMMAND...
//
// The report is one line: seconds, peak KiB, timed out (0 or 1), exit status (minus the signal if one killed it).
// This is a separate small program because a child inherits its parent's peak memory: a solver started by Python
// would never seem smaller than Python. A command that stops itself (SIGSTOP) restarts the clock, once; the drivers
// of Python bindings leave their start-up out that way, if they find UNDER_STOPWATCH in their environment.

#define _GNU_SOURCE
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

static void become(char** command, rlim_t bytes, const sigset_t* signals) {
  const struct rlimit memory = {bytes, bytes};
  const struct rlimit no_core_file = {0, 0};
  setrlimit(RLIMIT_AS, &memory);
  setrlimit(RLIMIT_CORE, &no_core_file);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  sigprocmask(SIG_UNBLOCK, signals, NULL);
  setenv("UNDER_STOPWATCH", "1", 1);
  execv(command[0], command);
  perror(command[0]);
  _exit(127);
}

static void await_signal(const sigset_t* signals, double seconds) {
  const time_t whole = (time_t)seconds;
  const struct timespec timeout = {whole, (long)((seconds - (double)whole) * 1e9)};
  sigtimedwait(signals, NULL, &timeout);
}

int main(int argc, char** argv) {
  if (argc < 5) {
    fputs("usage: stopwatch REPORT_FD SECONDS BYTES COMMAND...\n", stderr);
    return 2;
  }
  const double limit = atof(argv[2]);
  sigset_t child_changed;
  sigemptyset(&child_changed);
  sigaddset(&child_changed, SIGCHLD);
  sigprocmask(SIG_BLOCK, &child_changed, NULL);

  double start = now();
  const pid_t child = fork();
  if (child < 0) {
    perror("fork");
    return 1;
  }
  if (child == 0) become(argv + 4, strtoull(argv[3], NULL, 10), &child_changed);

  bool restarted = false;
  bool timed_out = false;
  int status = 0;
  struct rusage usage = {0};
  for (;;) {
    if (wait4(child, &status, WNOHANG | WUNTRACED, &usage) == child) {
      if (!WIFSTOPPED(status)) break;
      if (!restarted) start = now();
      restarted = true;
      kill(child, SIGCONT);
    }
    const double left = start + limit - now();
    if (left <= 0) {
      timed_out = true;
      kill(child, SIGKILL);
      wait4(child, &status, 0, &usage);
      break;
    }
    await_signal(&child_changed, left);
  }
  const double seconds = timed_out ? limit : now() - start;
  const int exit_status = WIFSIGNALED(status) ? -WTERMSIG(status) : WEXITSTATUS(status);
  dprintf(atoi(argv[1]), "%.6f %ld %d %d\n", seconds, usage.ru_maxrss, timed_out, exit_status);
  return 0;
}
