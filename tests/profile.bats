# The counts and the samples of time that ab and doctor take from a job, however it ends.
# shellcheck disable=SC2016 # the commands under test expand their own variables
# shellcheck disable=SC2030,SC2031 # a test and the functions that it calls share one subshell

load tool

WORK='import os, time; from gmpy2 import mpz; x = mpz(3) ** 9000; x * x'

# is_reached COMMAND...
is_reached() {
    run -0 "$DOTGMP" doctor -- "$@" </dev/null
    says 'dotgmp reaches'
}

# cannot_tell WORDS COMMAND...
cannot_tell() {
    run -1 "$DOTGMP" doctor -- "${@:2}" </dev/null
    says 'cannot tell'
    says "$1"
    [[ $output != *'will not'* ]]
}

needs_namespaces() {
    unshare -rpf --mount-proc true || skip "this system does not let us make namespaces"
}

# profile_of PYTHON: the JSON of a trial in which only the counting run does that work.
profile_of() {
    run -0 "$DOTGMP" ab --json --runs 1 -- sh -c \
        '[ -n "$DOTGMP_PROFILE" ] && [ ! -e counted ] || exit 0; touch counted; exec "$@"' sh \
        /usr/bin/python3 -c "$WORK
def spend(seconds, work):
    end = time.time() + seconds
    while time.time() < end: work()
$1"
    rm counted
}

@test "profile: counts survive _exit, exec and a fatal signal" {
    for ending in 'os._exit(0)' 'os.execv("/bin/true", ["true"])' 'os.kill(os.getpid(), 9)'; do
        is_reached /usr/bin/python3 -c "$WORK; $ending"
    done
    says 'ended with signal 9'
}

@test "profile: counts survive a time limit, whoever sets it" {
    is_reached timeout -s KILL 0.4 gp -q <(echo 'x = 3^9000; while (1, x * x)')
    run -0 "$DOTGMP" doctor --for 0.4 -- gp -q <<<'x = 3^9000; while (1, x * x)'
    says 'was stopped after'
    says 'dotgmp ab --for'
    "$DOTGMP" doctor -- sh -c 'pi 2000 >digits; exec sleep 60' >report 3>&- &
    wait_for_file digits
    kill $!
    wait $! || true
    grep -q 'dotgmp reaches' report
}

@test "profile: counts survive a /proc of the job's own, and the loss of the file or its descriptor" {
    is_reached bash -c 'exec pi 2000 229>&-'
    needs_namespaces
    is_reached unshare -rpf --mount-proc pi 2000
    is_reached unshare -rpf --mount-proc sh -c 'mount -t tmpfs none /dev/shm && pi 2000'
}

@test "profile: counts survive a filter that allows no system call" {
    cc -x c - -o program -lgmp <<'C'
#include <gmp.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
static mp_limb_t a[200], r[200];
int main(void) { prctl(PR_SET_SECCOMP, SECCOMP_MODE_STRICT); return (int)mpn_add_n(r, a, a, 200); }
C
    is_reached ./program
}

@test "profile: the counts are those of DOTGMP_STATS, over processes and forks" {
    local job=(sh -c 'pi 2000; /usr/bin/python3 -c "$0; os.fork() and os.wait(); x * x"' "$WORK")
    preloaded "${job[@]}" >/dev/null
    run -0 "$DOTGMP" ab --json --runs 1 -- "${job[@]}"
    holds ".accelerated_calls == $(calls accelerated) and .forwarded_calls == $(calls forwarded)"
}

@test "profile: doctor says when it cannot know" {
    cannot_tell 'stopped or failed before' timeout 0.05 sh -c 'sleep 9; pi 2000'
    cannot_tell 'left processes running' sh -c 'sleep 0.5 >/dev/null 2>&1 3>&- &'
    local endless=(gp -q "$PWD/job.gp")
    echo 'x = 3^9000; while (getabstime() < 100, x * x); quit' >job.gp
    cannot_tell 'could not reach the counters' env -u DOTGMP_PROFILE "${endless[@]}"
    run -1 "$DOTGMP" doctor -- env -u LD_PRELOAD "${endless[@]}"
    says 'something cleared LD_PRELOAD'
    needs_namespaces
    cannot_tell 'could not reach the counters' unshare -rm bash -c \
        'mount -t tmpfs none /dev/shm && exec "$@" 229>&-' bash "${endless[@]}"
}

@test "profile: the library writes only to a file that the command made" {
    head -c 200000 /dev/zero >other
    for path in "$PWD/other" "$PWD/absent" "$PWD" /dev/null; do
        run -0 env LD_PRELOAD="$SHIM" DOTGMP_PROFILE="$path" pi 2000 229<>other
        [ "$output" = "$(pi 2000)" ]
    done
    cmp other <(head -c 200000 /dev/zero)
    [ ! -e absent ]
    run -0 env LD_PRELOAD="$SHIM" DOTGMP_PROFILE=1 pi 5
    says 'ignoring DOTGMP_PROFILE=1'
}

@test "profile: threads are each seen in their own calls" {
    cc -x c - -o program -lgmp -pthread <<'C'
#include <gmp.h>
#include <pthread.h>
static void *work(void *unused)
{
    mp_limb_t a[300] = {1}, r[600];
    for (int i = 0; i < 300; i++)
        mpn_mul_n(r, a, a + 1, 299);
    return unused;
}
int main(void)
{
    pthread_t threads[8];
    for (int i = 0; i < 8; i++)
        pthread_create(&threads[i], NULL, work, NULL);
    for (int i = 0; i < 8; i++)
        pthread_join(threads[i], NULL);
}
C
    run -0 "$DOTGMP" ab --json --runs 1 --for 1m -- ./program
    holds '.accelerated_calls == 2400 and .stock_progress == 2400 and .dotgmp_progress == 2400'
}

@test "profile: the chart goes by time, and not by the number or the size of calls" {
    profile_of 'y = x ** 4; m = mpz(7) ** 1500
for i in range(3000): y + y
spend(0.4, lambda: pow(m + 2, m, m))'
    holds '[.calls[] | select(.function == ("add_n", "powm"))] | max_by(.accelerated).function == "add_n"'
    holds '(.time | map(select(.function == "add_n"))[0].share) < .time[0].share'
    holds '.time[0].function == "powm" and .time[0].accelerated_share > 0.2'
    holds '([.time[].share] | add) + .outside_share + .other_gmp_share - 1 | fabs < 0.001'
}

@test "profile: time spent waiting is outside GMP, even after a process is killed within a call" {
    profile_of 'm = mpz(7) ** 9000
child = os.fork()
if not child: pow(m + 2, m, m)
time.sleep(0.05); os.kill(child, 9); time.sleep(0.6)'
    holds '.outside_share > 0.6 and any(.time[]; .function == "powm")'
}

@test "profile: the most that a job could gain follows from the shares" {
    local job=(sh -c 'pi 3000; sleep 0.1')
    run -0 "$DOTGMP" ab --json --runs 1 -- "${job[@]}"
    holds '.speedup_limit * (.outside_share + .other_gmp_share) / .speedup - 1 | fabs < 0.1'
    LC_ALL=C run -0 "$DOTGMP" ab --runs 1 -- "${job[@]}"
    [[ $output =~ outside\ GMP[a-z,\ ]+[=.]{20}\ +[0-9]+% && $output =~ At\ most\ +[0-9.]+x,\ if ]]
}

@test "profile: GMP's other functions are told from the rest, or said not to be" {
    local counting='y = mpz(1) << 8000000; from gmpy2 import popcount; y -= 1
spend(0.4, lambda: popcount(y))'
    # The command does not ask for samples from the kernel under a filter.
    cc -x c - -o filtered <<'C'
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <unistd.h>
int main(int argc, char **argv)
{
    struct sock_filter allow = BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW);
    prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
    prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &(struct sock_fprog){1, &allow});
    return execvp(argv[1], argv + 1);
}
C
    run -0 ./filtered "$DOTGMP" doctor -- sh -c 'pi 2000; sleep 0.1'
    says 'outside GMP, or in its other functions'
    profile_of "$counting"
    ! holds '.other_gmp_share == null' 2>/dev/null || skip "this system forbids perf_event_open"
    holds '.other_gmp_share > 0.2 and .other_gmp_share > .time[0].share'
}
