-- Each sample less the one before it in its row, saturated and flagged; a row's first sample passes as it is.
-- One sample per clock, latency 1.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity row_difference is
  generic (BITS : integer := 16);
  port (
    clk, rst                           : in  std_logic;
    in_valid                           : in  std_logic;
    in_ready                           : out std_logic;
    in_data                            : in  signed(BITS - 1 downto 0);
    in_soi, in_eoi, in_sop, in_eop     : in  std_logic;
    in_flags                           : in  std_logic_vector(7 downto 0);
    out_valid                          : out std_logic;
    out_ready                          : in  std_logic;
    out_data                           : out signed(BITS - 1 downto 0);
    out_soi, out_eoi, out_sop, out_eop : out std_logic;
    out_flags                          : out std_logic_vector(7 downto 0)
  );
end entity;

architecture rtl of row_difference is
  signal previous : signed(BITS - 1 downto 0);
begin
  in_ready <= out_ready or not out_valid;

  process (clk)
    variable step : signed(BITS downto 0);
  begin
    if rising_edge(clk) then
      if in_ready = '1' then
        out_valid <= in_valid;
      end if;

      if in_ready = '1' and in_valid = '1' then
        step := resize(in_data, BITS + 1);
        if in_sop = '0' then
          step := step - previous;
        end if;
        previous  <= in_data;
        out_data  <= step(BITS - 1 downto 0);
        out_flags <= in_flags;
        if step(BITS) /= step(BITS - 1) then
          out_data           <= (others => not step(BITS));
          out_data(BITS - 1) <= step(BITS);
          out_flags(0)       <= '1';
        end if;
        out_soi <= in_soi;
        out_eoi <= in_eoi;
        out_sop <= in_sop;
        out_eop <= in_eop;
      end if;

      if rst = '1' then
        out_valid <= '0';
        previous  <= (others => '0');
      end if;
    end if;
  end process;
end architecture;
