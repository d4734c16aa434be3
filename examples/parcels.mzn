% Which parcels to load, for the most value within the van's limit.
enum Parcel = {books, tools, lamp, piano, plants};
array [Parcel] of int: weight = [12, 7, 3, 40, 9];
array [Parcel] of int: value = [30, 25, 8, 70, 11];

var set of Parcel: loaded;

constraint sum (p in loaded) (weight[p]) <= 50;
solve maximize sum (p in loaded) (value[p]);
