/** What each company has used so far. */
export const USAGE: Record<string, { crew_seats: number; stages: number; tickets_issued: number }> = {
  'Amber Dragonfly Theatre': { crew_seats: 11, stages: 2, tickets_issued: 9420 },
  'Brass Walrus Jazz Club': { crew_seats: 5, stages: 1, tickets_issued: 1870 },
  'Clockwork Heron Arena': { crew_seats: 71, stages: 9, tickets_issued: 88400 },
  'Dancing Cactus Comedy Cellar': { crew_seats: 1, stages: 1, tickets_issued: 140 },
  'Flying Turnip Circus': { crew_seats: 12, stages: 3, tickets_issued: 6150 },
  'Glass Giraffe Concert Hall': { crew_seats: 20, stages: 3, tickets_issued: 13900 },
  'Inkwell Puppet Workshop': { crew_seats: 2, stages: 1, tickets_issued: 380 },
  'Jellyfish Ballroom': { crew_seats: 4, stages: 1, tickets_issued: 2460 },
  'Kite & Kettle Folk House': { crew_seats: 2, stages: 1, tickets_issued: 95 },
  'Lantern Fox Live': { crew_seats: 17, stages: 4, tickets_issued: 14100 },
  'Marzipan Moose Music Hall': { crew_seats: 6, stages: 1, tickets_issued: 4780 },
  'Origami Otter Orchestra': { crew_seats: 23, stages: 1, tickets_issued: 5200 },
  'Saffron Submarine Stadium': { crew_seats: 44, stages: 5, tickets_issued: 61300 },
  'Violet Volcano Sound': { crew_seats: 7, stages: 2, tickets_issued: 3900 },
  'Whistling Windmill Arts Centre': { crew_seats: 8, stages: 3, tickets_issued: 7050 },
  'Zigzag Zeppelin Touring': { crew_seats: 7, stages: 2, tickets_issued: 1990 },
};
