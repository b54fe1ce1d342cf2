# Breadth-first searches of a random graph held in dicts and lists.
n, x, near = 18000, 1, {}
for v in range(n):
    near[v] = [(x := x * 48271 % 2147483647) % n for _ in range(4)]
for source in range(n):
    depth, queue = {source: 0}, [source]
    for v in queue:
        for w in near[v]:
            if w not in depth:
                depth[w] = depth[v] + 1
                queue.append(w)
