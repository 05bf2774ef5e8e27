package billing;

import java.util.List;

public class Customers {
    private final List<Integer> numbers = List.of(1001, 1007, 1042);

    public boolean knows(int number) {
        return indexOf(numbers, number) >= 0;
    }

    static int indexOf(List<Integer> ids, int id)
    {
        int left = 0;
        int right = ids.size() - 1;
        while (left <= right)
        {
            int mid = (left + right) >>> 1;
            if (ids.get(mid) == id)
                return mid;
            if (ids.get(mid) < id)
                left = mid + 1;
            else
                right = mid - 1;
        }
        return -1;
    }
}
