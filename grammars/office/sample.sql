-- An invented database for the examples of Niedermair et al. (1990). The surnames are those of the paper's examples.
-- Nothing here is a fact about any real person, firm or meeting.

CREATE TABLE organisation (id INTEGER PRIMARY KEY, name TEXT NOT NULL, kind TEXT NOT NULL);
CREATE TABLE topic (id INTEGER PRIMARY KEY, name TEXT NOT NULL);
CREATE TABLE person (
    id INTEGER PRIMARY KEY, surname TEXT NOT NULL, first_name TEXT, gender TEXT, city TEXT,
    employer INTEGER REFERENCES organisation (id)
);
CREATE TABLE membership (
    person INTEGER REFERENCES person (id), project INTEGER REFERENCES organisation (id), PRIMARY KEY (person, project)
);
CREATE TABLE meeting (
    id INTEGER PRIMARY KEY, title TEXT NOT NULL, day DATE NOT NULL, city TEXT,
    project INTEGER REFERENCES organisation (id), topic INTEGER REFERENCES topic (id),
    chair INTEGER REFERENCES person (id)
);
CREATE TABLE attendance (
    person INTEGER REFERENCES person (id), meeting INTEGER REFERENCES meeting (id), PRIMARY KEY (person, meeting)
);
CREATE TABLE document (
    id INTEGER PRIMARY KEY, kind TEXT NOT NULL, title TEXT NOT NULL, author INTEGER REFERENCES person (id),
    written DATE, published DATE, pages INTEGER, meeting INTEGER REFERENCES meeting (id)
);
CREATE TABLE subject (
    document INTEGER REFERENCES document (id), topic INTEGER REFERENCES topic (id), PRIMARY KEY (document, topic)
);
CREATE TABLE dispatch (
    document INTEGER REFERENCES document (id), recipient INTEGER REFERENCES person (id),
    sender INTEGER REFERENCES person (id), day DATE, PRIMARY KEY (document, recipient)
);

INSERT INTO organisation VALUES (1, 'Siemens', 'Firma'), (2, 'Philips', 'Firma'), (3, 'IPO', 'Firma'), (4, 'SPICOS', 'Projekt');

INSERT INTO topic VALUES
    (1, 'Akustik'), (2, 'Syntax'), (3, 'Semantik'), (4, 'Koartikulation'), (5, 'Relativsätze'), (6, 'Phonetik'),
    (7, 'Dialogführung'), (8, 'Logik');

INSERT INTO person VALUES
    (1, 'Höge', NULL, 'm', 'München', 1),
    (2, 'Noll', NULL, 'm', 'Hamburg', 2),
    (3, 'Schmidbauer', NULL, 'm', 'München', 1),
    (4, 'Tropf', NULL, 'm', 'München', 1),
    (5, 'Eibl', NULL, 'm', 'München', 1),
    (6, 'De Vet', NULL, 'm', 'Eindhoven', 3),
    (714, 'Schmidt', 'Peter', 'm', 'Hamburg', 2),
    (715, 'Weber', 'Laura', 'w', 'Aachen', 2),
    (800, 'Koch', 'Wilma', 'w', 'Bonn', NULL);

INSERT INTO membership VALUES (1, 4), (2, 4), (3, 4), (4, 4), (5, 4), (6, 4);

INSERT INTO meeting VALUES
    (1, 'Auftakt', '1988-03-14', 'München', 4, 7, 1),
    (2, 'Herbsttreffen', '1988-10-03', 'Hamburg', 4, 1, 2),
    (3, 'Grammatiktag', '1989-03-06', 'Eindhoven', 4, 2, 6),
    (4, 'Sommertreffen', '1989-06-12', 'Hamburg', 4, 3, 2),
    (5, 'Werkstatt', '1989-09-18', 'Aachen', NULL, 6, 715);

INSERT INTO attendance VALUES
    (1, 1), (2, 1), (3, 1), (4, 1), (5, 1), (6, 1), (1, 2), (2, 2), (4, 2), (4, 3), (5, 3), (6, 3),
    (2, 4), (3, 4), (4, 4), (714, 5), (715, 5), (800, 5);

INSERT INTO document VALUES
    (1, 'Brief', 'Messraum', 1, '1989-01-09', NULL, 2, NULL),
    (2, 'Brief', 'Reiseplan', 3, '1989-05-02', NULL, 1, NULL),
    (3, 'Brief', 'Lexikonformat', 714, '1989-05-22', NULL, 3, NULL),
    (4, 'Brief', 'Termine', 714, '1989-08-01', NULL, 1, NULL),
    (5, 'Bericht', 'Silbengrenzen', 3, '1988-11-21', NULL, 24, NULL),
    (6, 'Bericht', 'Fehlerraten', 2, '1989-02-13', NULL, 31, NULL),
    (7, 'Protokoll', 'Protokoll des Auftakts', 5, '1988-03-15', NULL, 4, 1),
    (11, 'Artikel', 'Mikrofone', 1, '1988-02-01', '1988-09-01', 8, NULL),
    (12, 'Artikel', 'Suchräume', 2, '1988-04-11', '1988-12-01', 12, NULL),
    (13, 'Artikel', 'Lautfolgen', 3, '1988-06-06', '1989-01-02', 9, NULL),
    (14, 'Artikel', 'Rückfragen', 5, '1988-08-08', '1989-03-01', 6, NULL),
    (15, 'Artikel', 'Antwortmuster', 6, '1989-01-16', '1989-07-03', 14, NULL),
    (16, 'Artikel', 'Sorten', 714, '1989-02-20', '1989-08-01', 11, NULL),
    (17, 'Artikel', 'Vokale', 715, '1989-03-13', '1989-09-01', 7, NULL),
    (21, 'Artikel', 'Mittelfeld', 4, '1987-01-12', '1987-06-01', 10, NULL),
    (22, 'Artikel', 'Vorfeld', 4, '1987-05-04', '1987-11-02', 9, NULL),
    (23, 'Artikel', 'Kongruenz', 4, '1987-10-05', '1988-04-05', 13, NULL),
    (24, 'Artikel', 'Valenz', 4, '1988-02-15', '1988-08-01', 8, NULL),
    (25, 'Artikel', 'Partikeln', 4, '1988-07-04', '1989-01-02', 5, NULL),
    (26, 'Artikel', 'Passiv', 4, '1988-12-05', '1989-06-01', 16, NULL),
    (27, 'Artikel', 'Satzklammer', 4, '1989-04-03', '1989-10-02', 12, NULL),
    (31, 'Vortrag', 'Regeln', 4, '1988-03-14', '1988-05-02', NULL, 1),
    (32, 'Vortrag', 'Merkmale', 4, '1988-03-14', '1988-05-02', NULL, 1),
    (33, 'Vortrag', 'Lücken', 4, '1988-10-03', '1988-12-01', NULL, 2),
    (34, 'Vortrag', 'Fragen', 4, '1988-10-03', '1988-12-01', NULL, 2),
    (35, 'Vortrag', 'Attribute', 4, '1989-03-06', '1989-05-02', NULL, 3),
    (36, 'Vortrag', 'Nebensätze', 4, '1989-03-06', '1989-05-02', NULL, 3),
    (37, 'Vortrag', 'Pronomen', 4, '1989-06-12', '1989-08-01', NULL, 4),
    (38, 'Vortrag', 'Bezugswörter', 715, '1989-09-18', NULL, NULL, 5);

INSERT INTO subject VALUES
    (1, 1), (3, 3), (5, 4), (6, 1), (7, 7), (11, 1), (12, 1), (13, 6), (14, 7), (15, 7), (16, 3), (17, 6),
    (21, 2), (22, 2), (23, 2), (24, 2), (25, 2), (26, 2), (27, 2), (31, 2), (32, 2), (33, 2), (34, 2), (35, 2),
    (36, 2), (36, 5), (37, 2), (38, 5);

INSERT INTO dispatch VALUES
    (1, 2, 1, '1989-01-10'), (2, 1, 3, '1989-05-02'), (3, 715, 714, '1989-05-23'), (4, 4, 714, '1989-08-02'),
    (5, 1, 3, '1988-11-22'), (16, 715, 714, '1989-02-27');
