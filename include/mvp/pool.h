// Worker threads, for canvases to share. They start when first needed.
#ifndef MVP_POOL_H
#define MVP_POOL_H

#include "mvp/status.h"

MVP_BEGIN_API

enum { MVP_MAX_THREADS = 256 };

typedef struct mvp_pool mvp_pool;

mvp_status mvp_pool_new(mvp_pool **pool, mvp_error *error);

// Pools are counted references. Both accept NULL. The last release stops the threads.
mvp_pool *mvp_pool_retain(mvp_pool *pool);
void mvp_pool_release(mvp_pool *pool);

// MVP_THREADS from the environment, or else the number of cores that this process may use.
mvp_status mvp_default_threads(int *threads, mvp_error *error);

MVP_END_API

#endif
