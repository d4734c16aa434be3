# A fleet's C records. records.pyi describes them. The arrays' sizes are MOST_BREAKS, one more, and MOST_LOADS.
from solver.native.c cimport float64, int32, int64, p_float64

ctypedef struct StopData:
    int64 duration
    p_float64 prices
    int64 amount[6]
    int64 opens
    int64 closes
    int32 place
    int32 least_position
    int32 most_position
    int32 first_window
    int32 window_count
    int32 first_coupling
    int32 coupling_count
    int32 group
    int32 next_in_group
    bint is_timed
    bint is_anchored
    bint is_fixed
    int64 sets_out
    int64 due
    int64 preferred
    int64 idle_start
    float64 late_price
    float64 skip_price
    int64 change[6]

ctypedef struct RouteData:
    int32 origin
    int32 destination
    int32 kind
    int32 break_count
    int64 vehicle
    int64 opens
    int64 closes
    int64 first_start
    int64 last_start
    int64 longest
    int64 farthest
    int64 due
    float64 fixed_price
    float64 distance_price
    float64 duration_price
    float64 late_price
    int64 capacity[6]
    int64 break_opens[3]
    int64 break_closes[3]
    int64 break_duration[3]

ctypedef struct Coupling:
    int32 other
    bint needs
    bint is_needed
    bint shares_vehicle
    bint avoids_vehicle
    int64 lag
    int64 reverse_lag
    int64 idle_reverse_lag

ctypedef struct Node:
    int32 next
    int32 previous
    int32 route
    int32 position
    int32 place
    int64 leg
    int64 drive
    int64 busy
    int64 free
    int64 latest
    int64 start
    int64 hold

ctypedef struct Labels:
    int64 free[4]
    int64 latest[4]
    int64 punctual

ctypedef struct Tour:
    int32 size
    int32 first_open
    int32 last_short
    int32 shortfall
    int64 length
    int64 busy
    int64 span
    float64 cost
    int64 load[6]
    int64 leaves
    int64 returns
    int64 break_start[3]

ctypedef struct Score:
    float64 violation
    float64 routes
    float64 side

ctypedef struct Mark:
    int64 nodes
    int64 tours
    int64 assignments
    int64 shortfall
    Score score

ctypedef StopData* p_StopData
ctypedef RouteData* p_RouteData
ctypedef Coupling* p_Coupling
ctypedef Node* p_Node
ctypedef Labels* p_Labels
ctypedef Tour* p_Tour
