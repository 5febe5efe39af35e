/* Greedy on OR-Library's format, or with -DRESIDENT on lines of JSON with whole weights.
   -DFAULTY counts covered elements too. */
#include <stdio.h>
#include <string.h>

enum { MOST = 1024 };
static int n, m;
static long long weight[MOST];
static char holds[MOST][MOST];

static void solve(int first) {
    char covered[MOST] = {0};
    for (;;) {
        int best = -1, best_new = 1;
        for (int j = 0; j < m; j++) {
            int new = 0;
            for (int e = 0; e < n; e++) new += holds[j][e] && !covered[e];
#ifdef FAULTY
            for (int e = 0; e < n && new; e++) new += holds[j][e] && covered[e];
#endif
            if (new && (best < 0 || (__int128)weight[j] * best_new < (__int128)weight[best] * new)) best = j, best_new = new;
        }
        if (best < 0) break;
        printf("%d ", best + first);
        for (int e = 0; e < n; e++) covered[e] |= holds[best][e];
    }
    printf("\n");
    fflush(stdout);
}

#ifdef RESIDENT
#include <stdlib.h>

int main(void) {
    static char line[1 << 20];
    while (fgets(line, sizeof line, stdin)) {
        n = atoi(strchr(line, ':') + 1);
        char *at = strstr(line, "[[") + 1;
        for (m = 0; *at == '['; m++, at += at[1] == ',' ? 3 : 1) {
            memset(holds[m], 0, n);
            for (at++; *at != ']'; at += *at == ',') holds[m][strtol(at, &at, 10)] = 1;
        }
        at = strchr(at, '[');
        for (int j = 0; j < m; j++) weight[j] = strtoll(at + 1, &at, 10);
        solve(0);
    }
}
#else
int main(void) {
    int count, j;
    if (scanf("%d %d", &n, &m) != 2) return 1;
    for (j = 0; j < m; j++)
        if (scanf("%lld", &weight[j]) != 1) return 1;
    for (int e = 0; e < n; e++)
        for (count = scanf("%d", &count) == 1 ? count : 0; count-- && scanf("%d", &j) == 1;) holds[j - 1][e] = 1;
    solve(1);
}
#endif
