// These tests wait for sockets and other processes much of the time, so even two cores can run three at once.
[assembly: CollectionBehavior(MaxParallelThreads = 3)]
