"""What else railway people call the usual sheets and columns, in any kind of yard."""

from yardplanner.tables.spelling import plain

_ARRIVING = (
    "Arrivals, Arriving, Incoming, Inbound, Ankünfte, Eingang, Arrivées, Aankomsten, Ankomster"
)
_LEAVING = (
    "Departures, Departing, Outgoing, Outbound, Abfahrten, Ausgang, Départs, Vertrekken, Avgångar"
)
_TRACKS = "Roads, Sidings, Track list, Yard tracks, Gleise, Voies, Sporen, Spår"
_LENGTH = "Len, Länge, Laenge, Longueur, Lengte, Längd, Lunghezza, Longitud"
_COUNT = "Count, Number, Quantity, Qty, Anzahl, Nombre, Aantal, Antal"
_ARRIVAL = "Arrival, Arr, Arrives, ETA, Ankunft, Arrivée, Aankomst, Ankomst, Arrivo, Llegada"
_DEPARTURE = (
    "Departure, Dep, Departs, Leaves, ETD, Abfahrt, Départ, Vertrek, Avgång, Partenza, Salida"
)
_TRAIN = "Train, Service, Headcode, Symbol, Zug, Trein, Tåg, Treno, Tren, Sillon"
_SHEETS = {
    "Settings": "Options, Config, Einstellungen, Paramètres, Instellingen, Inställningar",
    "Tracks": _TRACKS,
    "Inbound": _ARRIVING,
    "Arrivals": _ARRIVING,
    "Outbound": _LEAVING,
    "Departures": _LEAVING,
    "Cars": (
        "Wagons, Bookings, Groups, Railcars, Consists, Connections, Correspondances, Wagen, "
        "Wagens, Vagnar"
    ),
    "Trains": "Train list, Züge, Treinen, Tåg",
    "Closures": "Possessions, Outages, Sperrungen, Fermetures",
}
_COLUMNS = {
    "Train": _TRAIN,
    "Track": "Road, Siding, Gleis, Voie, Spoor, Spår, Binario",
    "Length": f"{_LENGTH}, Usable length, Nutzlänge, Longueur utile",
    "Max length": "Length limit, Max len, Max train length, Höchstlänge, Longueur max",
    "Use": "Purpose, Function, Track type, Nutzung, Gebruik",
    "Arrival": _ARRIVAL,
    "Departure": _DEPARTURE,
    "Inbound": "Arriving train, Arrival train, From train, In train, Train in, Eingangszug",
    "Outbound": "Departing train, Departure train, To train, Out train, Train out, Ausgangszug",
    "Cars": (
        f"{_COUNT}, Wagons, Car count, No of cars, No of wagons, Number of wagons, Wagenzahl, Wagen"
    ),
    "Count": _COUNT,
    "Group": "Booking, Cut, Wagon group, Car group, Gruppe, Groupe",
    "Block": "Destination, Richtung, Bloc, Lot",
    "Standing order": "Blocks, Block order, Blocking",
    "Platform": "Bahnsteig, Quai, Perron",
    "Units": "Formation, Rolling stock, Materieel",
}
DATE_WORDS = frozenset(["date", "day", "datum", "tag", "jour", "dag", "data", "fecha"])
TIME_WORDS = frozenset(["time", "hour", "zeit", "uhrzeit", "heure", "tijd", "tid", "ora", "hora"])
FILLERS = frozenset(
    [
        "no",
        "nr",
        "n",
        "number",
        "nummer",
        "numero",
        "id",
        "name",
        "of",
        "de",
        "d",
        "scheduled",
        "planned",
        "timetabled",
    ]
)
"""Words that a heading may have besides, as in "Train no" or "Scheduled arrival"."""


def sheet_synonyms(name: str) -> list[str]:
    words = [plain(word) for word in _SHEETS.get(name, "").split(",") if word]
    return [*words, *(f"{word}trains" for word in words)]


def column_synonyms(name: str) -> list[str]:
    return [word.strip() for word in _COLUMNS.get(name, "").split(",") if word]
