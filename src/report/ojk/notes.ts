import type { Phrase } from '../wording/locale.js';

export const NOT_COVERED: Phrase = [
  'Gross of reinsurance. Not covered: claim reserves, the catastrophe reserve, reinsurance, investment guarantees and PSAK 117.',
  'Bruto sebelum reasuransi. Tidak mencakup cadangan klaim, cadangan atas risiko bencana, reasuransi, garansi investasi, dan PSAK 117.',
];

export const CHECK_LAYOUT: Phrase = [
  "A working paper, not a filing. Check the row codes and columns against your company's current OJK template.",
  'Kertas kerja, bukan laporan resmi. Cocokkan kode baris dan kolom dengan templat OJK yang berlaku di perusahaan Anda.',
];

/** What a reader needs to know to rely on the forms. */
export const NOTES: readonly Phrase[] = [
  NOT_COVERED,
  CHECK_LAYOUT,
  [
    "The company's actuary chooses the margins, the discount rates and the floor on negative reserves, and signs the figures. The program does not check them against OJK's rules.",
    'Aktuaris perusahaan menetapkan margin, tingkat diskonto, dan batas bawah cadangan negatif, serta menandatangani angkanya. Program tidak memeriksanya terhadap ketentuan OJK.',
  ],
  [
    'Each cell of a line of business is rounded to whole rupiah, and totals add up those cells. The sheet Rekonsiliasi shows the difference from the booked liability.',
    'Setiap sel lini usaha dibulatkan ke rupiah penuh, dan total menjumlahkan sel-sel itu. Lembar Rekonsiliasi menunjukkan selisihnya dengan liabilitas yang dibukukan.',
  ],
  [
    "Where a product's negative total is raised to 0, the amount added goes to its most negative column.",
    'Bila total negatif suatu produk dinaikkan menjadi 0, tambahannya masuk ke kolom produk itu yang paling negatif.',
  ],
  [
    'Jatuh Tempo < 1 Tahun holds the policies whose term ends within twelve months, before any such raising of a product.',
    'Jatuh Tempo < 1 Tahun memuat polis yang masa asuransinya berakhir dalam dua belas bulan, sebelum total produk dinaikkan.',
  ],
  [
    "Periode Sebelumnya is rounded once a row, so it may differ by a few rupiah from the Total on that period's form.",
    'Periode Sebelumnya dibulatkan sekali per baris, sehingga dapat berbeda beberapa rupiah dari Total pada formulir periode itu.',
  ],
  [
    'An empty cell was not computed: there is no previous period, or the job does not run that method.',
    'Sel kosong berarti tidak dihitung: tidak ada periode sebelumnya, atau job tidak menjalankan metode itu.',
  ],
  [
    'A spreadsheet keeps 15 digits. From Rp 10 trillion the sen are approximate, and from Rp 1,000 trillion an amount is written as text. The CSV files are exact.',
    'Lembar kerja menyimpan 15 digit. Mulai Rp 10 triliun angka sen adalah pendekatan, dan mulai Rp 1.000 triliun jumlah ditulis sebagai teks. Berkas CSV selalu tepat.',
  ],
];
