/* graph bc|pagerank NODES: an igraph kernel on a power-law graph, until the recorder ends it. */
#include <igraph/igraph.h>
#include <stdlib.h>
#include <string.h>

int main(int argc, char** argv) {
  igraph_t graph;
  igraph_vector_t scores;
  igraph_rng_seed(igraph_rng_default(), 1);
  igraph_barabasi_game(&graph, atoi(argv[2]), 1, 6, NULL, 1, 1, IGRAPH_UNDIRECTED, IGRAPH_BARABASI_BAG, NULL);
  igraph_vector_init(&scores, 0);
  for (;;) {
    if (strcmp(argv[1], "bc") == 0) igraph_betweenness(&graph, &scores, igraph_vss_all(), 0, NULL);
    else igraph_pagerank(&graph, IGRAPH_PAGERANK_ALGO_PRPACK, &scores, NULL, igraph_vss_all(), 0, .99, NULL, NULL);
  }
}
