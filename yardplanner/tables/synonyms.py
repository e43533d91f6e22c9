"""What else railway people call the usual sheets and columns, in any kind of yard."""

from yardplanner.tables.spelling import plain

_ARRIVING = (
    "Arrivals, Arriving, Incoming, Inbound, Inbounds, Ankünfte, Eingang, Eingangszüge, Arrivées, "
    "Aankomsten, Ankomster, Ankommande, Ankommande tåg"
)
_LEAVING = (
    "Departures, Departing, Outgoing, Outbound, Outbounds, Abfahrten, Ausgang, Ausgangszüge, "
    "Départs, Vertrekken, Avgångar, Avgående, Avgående tåg"
)
_TRACKS = "Roads, Sidings, Track list, Yard tracks, Bowl, Gleise, Voies, Sporen, Opstelsporen, Spår"
_LENGTH = "Len, Länge, Laenge, Longueur, Lengte, Längd, Lunghezza, Longitud, LüP"
_COUNT = "Count, Quantity, Qty, Anzahl, Anz, Nombre, Nb, Aantal, Antal"
_ARRIVAL = "Arrival, Arr, Arrives, ETA, Ankunft, Arrivée, Aankomst, Ankomst, Ank, Arrivo, Llegada"
_DEPARTURE = (
    "Departure, Dep, Departs, Leaves, ETD, Abfahrt, Abf, Départ, Vertrek, Avgång, Avg, "
    "Partenza, Salida"
)
_TRAIN = (
    "Train, Service, Headcode, Symbol, Zug, Zugnr, Zugnummer, Trein, Treinnr, Treinnummer, Tåg, "
    "Tågnr, Tågnummer, Treno, Tren, Sillon"
)
_SHEETS = {
    "Settings": "Options, Config, Einstellungen, Paramètres, Instellingen, Inställningar",
    "Tracks": _TRACKS,
    "Inbound": _ARRIVING,
    "Arrivals": _ARRIVING,
    "Outbound": _LEAVING,
    "Departures": _LEAVING,
    "Cars": (
        "Wagons, Bookings, Groups, Railcars, Consist, Consists, Connections, Correspondances, "
        "Wagen, Wagens, Vagnar"
    ),
    "Trains": "Train list, Züge, Treinen, Tåg",
    "Containers": "Transfers, Flows, Umschlag, Conteneurs, Overslag",
    "Unit types": "Fleet, Rolling stock, Fahrzeuge, Baureihen, Materieel, Matériel, Fordon",
    "Closures": (
        "Possessions, Outages, Sperrungen, Gleissperrungen, Fermetures, Buitendienststellingen"
    ),
}
_COLUMNS = {
    "Train": _TRAIN,
    "Track": "Trk, Road, Siding, Gleis, Voie, Spoor, Spår, Binario",
    "Length": f"Usable length, Nutzlänge, Longueur utile, Nuttige lengte, Clear length, {_LENGTH}",
    "Max length": "Length limit, Max len, Max train length, Höchstlänge, Longueur max",
    "Use": "Purpose, Function, Track type, Nutzung, Gebruik",
    "Access": "Open end, Zugang, Accès, Bereikbaar",
    "Catenary": "OLE, Oberleitung, Fahrdraht, Caténaire, Bovenleiding, Kontaktledning",
    "Arrival": _ARRIVAL,
    "Departure": _DEPARTURE,
    "Inbound": "Arriving train, Arrival train, From train, In train, Train in, Eingangszug",
    "Outbound": "Departing train, Departure train, To train, Out train, Train out, Ausgangszug",
    "From": "Von, Van, Från, Début, Von Zug, From train",
    "To": "Bis, Nach, Tot, Naar, Till, Fin, Nach Zug, To train",
    "Cars": (
        f"{_COUNT}, Wagons, Car count, No of cars, No of wagons, Number of wagons, Nb wagons, "
        "Nombre de wagons, Anzahl Wagen, Anz Wg, Aantal wagens, Antal vagnar, "
        "Wagenzahl, Wagen"
    ),
    "Count": f"{_COUNT}, Boxes, Lifts, Ladeeinheiten, Conteneurs",
    "Earliest slot": "Not before, Frühester Slot",
    "Latest slot": "Deadline, Spätester Slot",
    "Group": "Booking, Cut, Wagon group, Car group, Gruppe, Groupe",
    "Block": "Destination, Richtung, Bloc, Lot",
    "Standing order": "Blocks, Block order, Blocking",
    "Platform": "Bahnsteig, Quai, Perron",
    "Units": "Formation, Composition, Rolling stock, Materieel, Samenstelling",
}
_CHOICES = {
    "formation": (
        "classification, class, sorting, bowl, Richtung, Richtungsgleis, triage, verdeelspoor, "
        "riktning, riktningsspår"
    ),
    "mixing": "mixed, rehump, holding, Sammelgleis, Mischgleis, mélange, blandning, blandningsspår",
    "entry": "arrival, receiving, reception, Einfahrt, Einfahrgleis, réception, aankomst, infart",
    "left": "links, gauche, vänster",
    "right": "rechts, droite, höger",
    "both": "beide, beidseitig, les deux, båda",
}


def _plain_set(words: str) -> frozenset[str]:
    return frozenset(map(plain, words.split(",")))


COUNT_WORDS = _plain_set(_COUNT)
DATE_WORDS = _plain_set("date, day, Datum, Tag, jour, dag, data, fecha")
TIME_WORDS = _plain_set("time, hour, Zeit, Uhrzeit, heure, tijd, tid, ora, hora")
FILLERS = _plain_set(
    "no, nr, n, number, Nummer, numéro, id, name, of, de, d, scheduled, planned, timetabled"
)
"""Words that a heading may have besides, as in "Train no" or "Scheduled arrival"."""
YES = _plain_set("yes, y, true, 1, x, ja, j, oui, si, wahr, vrai, waar, sant")
NO = _plain_set("no, n, false, 0, nein, nej, nee, non, falsch, faux, onwaar, falskt")
UNIT_HEADINGS = _plain_set("unit, units, uom, Einheit, unité, eenheid, enhet")
RUNNING_DAYS = _plain_set("days, runs, running days, days run, Verkehrstage, jours, rijdagen")
CANCELLED = _plain_set(
    "cancelled, canceled, Ausfall, storniert, supprimé, annulé, vervallen, inställd"
)


def choice_synonyms(option: str) -> frozenset[str]:
    return _plain_set(f"{option} track, {_CHOICES[option]}") if option in _CHOICES else frozenset()


def sheet_synonyms(name: str) -> list[str]:
    words = [plain(word) for word in _SHEETS.get(name, "").split(",") if word]
    return [*words, *(f"{word}trains" for word in words)]


def column_synonyms(name: str) -> list[str]:
    return [word.strip() for word in _COLUMNS.get(name, "").split(",") if word]
