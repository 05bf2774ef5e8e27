package stock;

import java.util.List;

final class Shelves {
    /** The position of an article number in a sorted list, or -1. */
    static int find(List<Integer> articles, int wanted) {
        int low = 0;
        int high = articles.size() - 1;
        while (low <= high) {
            int middle = (low + high) >>> 1;
            if (articles.get(middle) == wanted) return middle;
            if (articles.get(middle) < wanted) low = middle + 1;
            else high = middle - 1;
        }
        return -1;
    }
}
