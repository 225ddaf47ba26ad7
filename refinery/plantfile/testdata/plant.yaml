# The version of this format: 1.
version: 1
# A title for the reports.
name: "Every key, and awkward names: <script>alert(1)</script>"
# The unit of every volume, such as m³. Rates are in this unit an hour.
unit: "m³"
# The currency of the costs, for the reports.
currency: "R$"

# The time to schedule.
#   periods          The number of periods.
#   period_hours     The length of a period in hours. Default 1.
#   start            The date and time of hour 0. With it, any time may be a date and time, and reports show clock times.
horizon: {periods: 12, period_hours: 2, start: "2026-03-02T06:00"}

# The tanks.
#   name             A name that no other row of this table has.
#   product          The product. Leave it empty everywhere if there is only one.
#   min              The lowest level allowed.
#   max              The highest level allowed.
#   initial          The level at the start.
#   storage_cost     The cost of holding one unit for an hour.
#   switch_cost      Paid each time a stream leaves this tank.
#   settling_hours   The hours of rest after receiving, before it may send.
#   fill_to          A stream may leave this tank only at or above this level.
#   ready_at         It may not send before this time. Hours from the start, or a date and time.
#   min_closing      The least level at the end of the horizon.
#   outages          Times when the tank neither receives nor sends.
#     from           When it begins. Hours from the start, or a date and time.
#     to             When it ends. Hours from the start, or a date and time.
tanks:
  - {name: "007", product: "1e3", min: 100, max: 9000, initial: 4000, storage_cost: 0.001, switch_cost: 20, settling_hours: 2, fill_to: 1500, ready_at: 2, min_closing: 150.5}
  - {name: "=1+1", product: "1e3", min: 100, max: 9000, initial: 1000, switch_cost: 20, settling_hours: 3, fill_to: 1500, outages: [{from: "2026-03-03T02:00", to: 50000}]}
  - {name: "a, \"b\"; _x0041_", product: "1e3", min: 0, max: 5000, initial: 0}

# The production rundowns.
#   name             A name that no other row of this table has.
#   product          The product. Leave it empty everywhere if there is only one.
#   min_rate         The least volume an hour.
#   max_rate         The most volume an hour.
#   tanks            The tanks it is piped to, with commas between them. Default all that hold the product.
#   current_tank     The tank it was filling up to the start.
#   rates            Other rates for a time. They may not overlap.
#     from           When it begins. Hours from the start, or a date and time.
#     to             When it ends. Hours from the start, or a date and time.
#     min_rate       The least volume an hour.
#     max_rate       The most volume an hour.
#   shutdowns        Times when the stream stops.
#     from           When it begins. Hours from the start, or a date and time.
#     to             When it ends. Hours from the start, or a date and time.
streams:
  - {name: São João, product: "1e3", min_rate: 100, max_rate: 120, tanks: ["=1+1", "a, \"b\"; _x0041_"], current_tank: "=1+1", rates: [{from: 20, to: 24, min_rate: 50, max_rate: 60}], shutdowns: [{from: 8, to: 10}]}

# The dispatch lines, which take one order at a time.
#   name             A name that no other row of this table has.
#   min_rate         The least volume an hour.
#   max_rate         The most volume an hour.
#   pump_cost        The cost of sending one unit.
#   swap_cost        Paid each time the source tank changes within an order.
#   tanks            The tanks it is piped to, with commas between them. Default all that hold the product.
#   closed           Times when the line takes nothing.
#     from           When it begins. Hours from the start, or a date and time.
#     to             When it ends. Hours from the start, or a date and time.
clients:
  - {name: "<script>", min_rate: 200, max_rate: 400, pump_cost: 0.125, swap_cost: 5, tanks: ["007"], closed: [{from: 12, to: 14}]}
  - {name: "no", min_rate: 100, max_rate: 500}

# The batches to send, each in full and without a break.
#   name             A name that no other row of this table has.
#   client           The name of a client.
#   product          The product. Leave it empty everywhere if there is only one.
#   volume           The volume to send. With 0 it needs no delivery.
#   earliest         It starts at or after this time. Hours from the start, or a date and time.
#   latest           It ends at or before this time. Hours from the start, or a date and time.
#   due              It is late if it ends after this time. Hours from the start, or a date and time.
#   late_cost        The cost of each hour late.
orders:
  - {name: "@SUM(A1)", client: "<script>", product: "1e3", volume: 1400, earliest: 0, latest: "2026-03-02T18:00", due: "2026-03-02T10:00", late_cost: 1.5}
  - {name: "1-2", client: "no", product: "1e3", volume: 1000}

# Movements fixed by hand.
#   tank             The name of a tank.
#   stream           The name of a stream.
#   order            The name of an order.
#   from             When it begins. Hours from the start, or a date and time.
#   to               When it ends. Hours from the start, or a date and time.
#   rate             The rate, an hour. Left empty, the solver chooses it.
pins:
  - {tank: "007", order: "1-2", from: 14, to: 16, rate: 500}
  - {tank: "=1+1", stream: São João, from: 0, to: 2}
