// A queue loses, repeats and reorders nothing. The solver picks any one word as it goes in; that word must come out
// after exactly the words that were ahead of it. Nothing is assumed but a reset in the first clock.

module queue_properties #(
    parameter integer BITS = 8,
    parameter integer CAPACITY = 2,
    parameter integer LATENCY = 1  // the most clocks with out_ready high before a word that is inside shows
) (
    input wire clk, rst, in_valid, in_ready, out_valid, out_ready,
    input wire [BITS-1:0] in_data, out_data,
    input wire [7:0] may_stay,  // the newest words, which the queue need not give yet
    // For the invariants that induction needs:
    output reg started = 1'b0,
    output reg [7:0] inside_count,
    output reg watching,
    output reg [7:0] ahead,
    output reg [BITS-1:0] watched,
    output reg [7:0] unseen  // clocks for which words have been inside and none on offer
);
  (* anyseq *) wire pick;
  wire push = in_valid && in_ready, pop = out_valid && out_ready;
  reg was_full;

  link_properties #(.BITS(BITS)) link (.clk, .rst, .valid(out_valid), .ready(out_ready), .beat(out_data));

  always @(posedge clk) begin
    started <= 1'b1;
    inside_count <= inside_count + push - pop;
    if (inside_count <= may_stay || out_valid) unseen <= 0;
    else if (out_ready) unseen <= unseen + 1;
    if (inside_count == CAPACITY) was_full <= 1'b1;
    if (watching) begin
      if (pop) {watching, ahead} <= {ahead != 0, ahead - 8'd1};
    end else if (push && pick) begin
      {watching, ahead, watched} <= {1'b1, inside_count - pop, in_data};
    end
    if (rst) {inside_count, watching, unseen, was_full} <= 0;
  end

  always @* begin
    if (!started) assume (rst);
    if (started) begin
      within_capacity: assert (inside_count <= CAPACITY);
      nothing_invented: assert (!out_valid || inside_count != 0);
      nothing_kept_back: assert (unseen < LATENCY);
      ready_when_empty: assert (in_ready || inside_count > may_stay);
      if (watching) watched_is_inside: assert (ahead < inside_count);
      if (watching && ahead == 0 && out_valid) in_order_and_unchanged: assert (out_data == watched);

      watched_word_leaves_a_queue_that_was_full: cover (was_full && watching && ahead == 0 && pop && watched != 0);
      fills_and_empties: cover (was_full && inside_count == may_stay);
      takes_and_gives_at_once: cover (push && pop && !rst);
    end
  end
endmodule
